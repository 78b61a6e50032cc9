"""Compile the automata, and weigh their edges on a treebank."""
