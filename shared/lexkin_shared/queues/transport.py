"""Kombu's Redis transport, on lexkin's connections, which sets aside every foreign message.

Celery itself dies on a message that is not JSON, and follows the callbacks that a message names.
"""

import logging
from base64 import b64decode
from contextlib import suppress
from typing import Any

import msgpack
from kombu.transport import redis as kombu_redis
from redis import RedisError

from lexkin_shared.queues import metrics
from lexkin_shared.queues.broker import TASK
from lexkin_shared.queues.logs import log

SET_ASIDE = "lexkin:set-aside"
_KEPT, _KEPT_BYTES = 100, 10_000


def set_aside(redis: Any, reason: str, content: bytes) -> None:
    """Count a message that cannot be run, and keep its start for the operator."""
    metrics.SET_ASIDE.inc()
    log("message set aside", logging.WARNING, reason=reason)
    with suppress(RedisError):
        entry = reason.encode() + b"\n" + content[:_KEPT_BYTES]
        redis.pipeline().lpush(SET_ASIDE, entry).ltrim(SET_ASIDE, 0, _KEPT - 1).execute()


def _is_ours(message: Any) -> bool:
    try:
        (job, payload), keywords, follow_ups = msgpack.unpackb(
            b64decode(message["body"], validate=True)
        )
        headers, properties = message["headers"], message["properties"]
        return bool(
            (headers["task"], message["content-type"]) == (TASK, "application/x-msgpack")
            and (properties["body_encoding"], message["content-encoding"]) == ("base64", "binary")
            and {type(headers["id"]), type(properties["delivery_tag"])} == {str}
            and isinstance(properties["delivery_info"], dict)
            and {type(job), type(payload)} == {bytes}
            and not (keywords or any(follow_ups.values()))
            and not any(headers.get(key) for key in ("eta", "expires", "compression"))
        )
    except (KeyError, TypeError, ValueError, AttributeError, msgpack.UnpackException):
        return False


class Channel(kombu_redis.Channel):  # type: ignore[misc]
    def _get_pool(self, asynchronous: bool = False) -> Any:
        def leave_poller(connection: Any) -> None:
            if asynchronous and self._registered:
                self._on_connection_disconnect(connection)

        return self.connection.client.transport_options["pool"](leave_poller)

    def _brpop_read(self, **options: Any) -> Any:
        try:
            return super()._brpop_read(**options)
        except (ValueError, RecursionError) as error:
            content = getattr(error, "doc", "").encode() or getattr(error, "object", b"")
            set_aside(self.client, "not JSON", content)
            return True


class Transport(kombu_redis.Transport):  # type: ignore[misc]
    Channel = Channel

    def _deliver(self, message: Any, queue: str) -> None:
        if _is_ours(message):
            super()._deliver(message, queue)
        else:
            set_aside(self.channels[0].client, "not a lexkin job", repr(message).encode())
