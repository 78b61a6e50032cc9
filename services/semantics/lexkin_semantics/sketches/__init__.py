"""A word's collocates, by relation."""
