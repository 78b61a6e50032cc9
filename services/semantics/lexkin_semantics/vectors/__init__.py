"""The words' vectors, from their counts."""
