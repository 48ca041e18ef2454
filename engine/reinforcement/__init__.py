"""Reinforcement search with a constraint repair, after Likas, Kontoravdis and Stafylopatis."""
