"""The concepts as a folder of static pages."""
