"""Answers that count a query's hits, or compare parts of a corpus."""
