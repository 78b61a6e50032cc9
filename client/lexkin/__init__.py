"""lexkin turns a collection of documents into an explainable thesaurus."""
