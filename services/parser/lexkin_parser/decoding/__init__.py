"""Find the best trees in a forest, and the posterior of each arc."""
