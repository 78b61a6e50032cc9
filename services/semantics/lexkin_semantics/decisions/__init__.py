"""What the user has accepted and rejected, and how that changes the answers."""
