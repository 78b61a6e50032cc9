"""The files of a workspace: where each is, and how it is written and read."""
