"""What the user owns: the concepts that were imported, accepted or written, and their history."""
