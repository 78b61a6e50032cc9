"""Take part in a cluster: as a client that sends documents, or as a worker."""
