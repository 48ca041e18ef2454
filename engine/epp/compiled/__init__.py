"""The compiled swaps that the walks and the sampler share."""
