"""Questions to a finished workspace. The CLI, the Python API and the explorer all ask here."""
