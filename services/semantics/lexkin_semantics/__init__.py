"""The workspace, the EM rounds and the thesaurus. Internal to lexkin."""
