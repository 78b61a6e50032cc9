"""The web explorer: pages rendered on the server, and the same data as JSON."""
