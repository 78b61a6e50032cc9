"""Read a vocabulary of the user's: SKOS, TBX or a table."""
