"""Which words are near a word, and why."""
