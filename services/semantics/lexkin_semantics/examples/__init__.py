"""The sentences behind a count."""
