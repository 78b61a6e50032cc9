"""Drive a corpus from its documents through the EM rounds to its final trees."""
