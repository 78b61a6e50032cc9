"""The index of a corpus's trees, and the query language that searches it."""
