"""Change the vocabulary. Each change is whole or not at all, and can be undone."""
