"""The shape of a problem: primal graph, orderings, pseudo trees and contexts."""
