"""Build the counts, the concordance and the vectors from the final trees."""
