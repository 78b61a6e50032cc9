"""Short lists of likely synonyms and parents for a term, with their reasons."""
