"""A word's senses in the corpus."""
