"""The tables of the corpus's words and of their links."""
