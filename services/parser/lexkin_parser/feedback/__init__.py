"""Score a stored forest again with what a corpus has shown."""
