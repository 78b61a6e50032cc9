"""What a user chooses: a model folder, the way to parse, and the named options."""
