"""Phrase structure: a PCFG from a bracketed treebank, and probabilistic CYK."""
