"""What only the workspaces of earlier releases need, behind today's readers."""
