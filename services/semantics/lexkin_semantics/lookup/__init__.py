"""From what a user wrote to the words and entries that it means."""
