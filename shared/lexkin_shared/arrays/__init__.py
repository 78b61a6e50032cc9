"""Flat columns and their arithmetic: hashed counts, PPMI, SVD and serialisation."""
