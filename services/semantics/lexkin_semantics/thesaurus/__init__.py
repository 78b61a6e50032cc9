"""Build the thesaurus from the harvest of the last round."""
