"""The automata as arrays, and the ways to walk them over a text."""
