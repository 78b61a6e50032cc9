"""Text to token charts. Internal to lexkin."""
