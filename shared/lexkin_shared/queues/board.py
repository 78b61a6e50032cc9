"""The notice board in Redis: live workers, each corpus's status, and published data.

All of it can be rebuilt from the workspaces, and is when Redis restarts empty.
"""

import json
from collections import Counter
from typing import Any

import numpy as np

from lexkin_shared.queues.broker import Broker

PRESENCE_SECONDS = 6
STATUS_SECONDS = 60  # a status that no semantics worker renews disappears
CHUNK_BYTES = 4 << 20  # published data is cut up, so that it can outgrow one Redis value
_PUBLISHED_SECONDS = 3600

_WORKERS, _CORPORA = "lexkin:workers", "lexkin:corpora"


class Board:
    def __init__(self, broker: Broker) -> None:
        self._redis: Any = broker.redis

    def announce(self, worker: str, queue: str) -> None:
        self._redis.zadd(_WORKERS, {f"{queue} {worker}": self.now() + PRESENCE_SECONDS})

    def withdraw(self, worker: str, queue: str) -> None:
        self._redis.zrem(_WORKERS, f"{queue} {worker}")

    def workers(self) -> Counter[str]:
        """The number of live workers on each queue."""
        self._redis.zremrangebyscore(_WORKERS, "-inf", self.now())
        return Counter(entry.decode().split()[0] for entry in self._redis.zrange(_WORKERS, 0, -1))

    def post_status(self, corpus: str, status: dict[str, Any]) -> None:
        posting = self._redis.pipeline(False).sadd(_CORPORA, corpus)
        posting.set(f"lexkin:status:{corpus}", json.dumps(status), ex=STATUS_SECONDS).execute()

    def status(self, corpus: str) -> dict[str, Any] | None:
        posted = self._redis.get(f"lexkin:status:{corpus}")
        return dict(json.loads(posted)) if posted else None

    def statuses(self) -> list[dict[str, Any]]:
        names = sorted(name.decode() for name in self._redis.smembers(_CORPORA))
        return [status for name in names if (status := self.status(name))]

    def publish(self, name: str, data: bytes | memoryview) -> None:
        """Store data for the workers to fetch. A name is never used for two different contents."""
        key, view = f"lexkin:data:{name}", memoryview(data)
        starts = range(0, len(data), CHUNK_BYTES)
        for number, start in enumerate(starts):
            self._redis.set(
                f"{key}:{number}", view[start : start + CHUNK_BYTES], ex=_PUBLISHED_SECONDS
            )
        self._redis.set(key, len(starts), ex=_PUBLISHED_SECONDS)

    def keep(self, name: str) -> bool:
        """Extend the life of published data. False if any of it is gone."""
        renewal = self._redis.pipeline(False)
        for key in self._keys(name):
            renewal.expire(key, _PUBLISHED_SECONDS)
        return all(renewal.execute())

    def fetch(self, name: str) -> memoryview | None:
        """It lies in NumPy's own memory, which has the huge pages that random look-ups need."""
        head, *keys = self._keys(name)
        data, size = np.empty(len(keys) * CHUNK_BYTES, np.uint8).data, 0
        for key in keys:
            if (chunk := self._redis.get(key)) is None:
                return None
            data[size : size + len(chunk)], size = chunk, size + len(chunk)
        return data[:size] if self._redis.get(head) == b"%d" % len(keys) else None

    def retract(self, name: str) -> None:
        self._redis.delete(*self._keys(name))

    def _keys(self, name: str) -> list[str]:
        key = f"lexkin:data:{name}"
        return [key, *(f"{key}:{number}" for number in range(int(self._redis.get(key) or 0)))]

    def now(self) -> float:
        """Redis's clock, since the machines' own may differ."""
        seconds, microseconds = self._redis.time()
        return float(seconds + microseconds / 1e6)
