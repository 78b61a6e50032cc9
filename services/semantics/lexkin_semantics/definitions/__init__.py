"""The sentences that say what a term is."""
