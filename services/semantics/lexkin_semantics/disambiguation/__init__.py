"""Give the words of a document their WordNet senses."""
