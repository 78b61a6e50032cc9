"""Find a corpus's terms and abbreviations in its trees, rank them, and index their uses."""
