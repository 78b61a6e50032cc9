"""Tags, the grammar, plain forms of words, and rules in the xfst notation."""
