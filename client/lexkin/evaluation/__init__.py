"""Score parses and similarities against gold data."""
