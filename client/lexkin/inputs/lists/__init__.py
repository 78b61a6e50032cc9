"""Readers of the files that are no corpus: word lists, decisions and sense evaluation sets."""
