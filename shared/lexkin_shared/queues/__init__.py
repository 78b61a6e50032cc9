"""How work moves between processes: Celery on Redis, and a ledger that loses nothing."""
