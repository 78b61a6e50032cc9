"""Read a table of terms, as people keep it."""
