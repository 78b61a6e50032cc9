"""Compile the lexicon and the paradigms into transducers."""
