"""How work moves between processes: Celery on Redis, the ledger, logs and metrics."""
