"""Typed relations between entries: one module for each source of evidence, and their weighing."""
