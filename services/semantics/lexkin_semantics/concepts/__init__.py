"""The entries, grouped into concepts."""
