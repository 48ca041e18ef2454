"""The incomplete methods: local search over flips, and join-graph propagation."""
