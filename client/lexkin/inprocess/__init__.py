"""The stages in one process, without queues."""
