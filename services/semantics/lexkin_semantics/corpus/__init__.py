"""A finished workspace, open for questions."""
