"""Find the vocabulary's deprecated names in documents."""
