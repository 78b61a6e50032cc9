"""The list of terms, and each term's entry."""
