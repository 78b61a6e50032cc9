"""The connection to Redis, and the Celery application on it."""

import ssl
from functools import cached_property
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qs, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

from lexkin_shared.errors import BrokerError
from lexkin_shared.queues.logs import redacted

if TYPE_CHECKING:
    from celery import Celery

TASK = "lexkin.job"
TIMEOUT = 5.0  # seconds
_SCHEMES = ("redis", "rediss", "redis+socket")


class Broker:
    """A connection to Redis.

    `redis://`, `rediss://` or `redis+socket://`, with a password if the server needs one.
    """

    def __init__(self, url: str) -> None:
        try:
            parts = urlsplit(url)
            if parts.scheme not in _SCHEMES:
                raise ValueError(parts.scheme)
            self.redis: Any = redis.Redis.from_url(
                url.replace("redis+socket://", "unix://", 1).replace("virtual_host=", "db="),
                socket_timeout=2 * TIMEOUT,
                socket_connect_timeout=TIMEOUT,
                retry=Retry(NoBackoff(), 1),
            )
        except ValueError:
            # The address is not repeated, since a malformed one cannot be cleaned of its password.
            raise BrokerError(
                "the broker's address must look like redis://[:PASSWORD@]HOST[:PORT][/DB], "
                "with any special character of the password percent-encoded"
            ) from None
        self._url = url

    def __str__(self) -> str:
        return redacted(self._url)

    def check(self) -> "Broker":
        try:
            self.redis.ping()
        except redis.AuthenticationError:
            raise BrokerError(f"the broker at {self} wants another password") from None
        except (redis.RedisError, TypeError) as error:
            raise BrokerError(f"cannot reach the broker at {self}: {error}") from None
        return self

    @cached_property
    def app(self) -> "Celery":
        from celery import Celery

        parts = urlsplit(self._url)
        app = Celery("lexkin", set_as_current=False)
        app.conf.update(
            broker_read_url=self._url,
            broker_write_url=self._url,
            broker_transport="lexkin_shared.queues.transport:Transport",
            broker_transport_options={
                # The ledger sends lost work again, so Redis need not keep a second copy of it.
                "ack_emulation": False,
                "priority_steps": [0],
                "socket_timeout": 2 * TIMEOUT,
                "socket_connect_timeout": TIMEOUT,
            },
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_channel_error_retry=True,
            task_serializer="msgpack",
            accept_content=["msgpack"],
            task_ignore_result=True,
            task_acks_late=True,
            task_reject_on_worker_lost=True,
            task_publish_retry=False,
            worker_prefetch_multiplier=1,
            worker_enable_remote_control=False,
            worker_enable_prefetch_count_reduction=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
            worker_hijack_root_logger=False,
            worker_redirect_stdouts=False,
        )
        if parts.scheme == "rediss":
            # Left alone, Celery would accept any certificate.
            given = {key: values[0] for key, values in parse_qs(parts.query).items()}
            checked = given.pop("ssl_cert_reqs", "required").lower() not in {"none", "cert_none"}
            options = {key: value for key, value in given.items() if key.startswith("ssl_")}
            required = ssl.CERT_REQUIRED if checked else ssl.CERT_NONE
            bare = parts._replace(query="").geturl()
            app.conf.update(broker_read_url=bare, broker_write_url=bare)
            app.conf.broker_use_ssl = {**options, "ssl_cert_reqs": required}
        return app

    def send(self, queue: str, job: bytes, payload: bytes) -> None:
        """Put a job and its payload into a queue.

        Raises `redis.RedisError` if the message may not have arrived.
        """
        from kombu.exceptions import KombuError

        try:
            self.app.send_task(TASK, (job, payload), queue=queue, argsrepr="()", ignore_result=True)
        except (KombuError, OSError) as error:
            raise redis.ConnectionError(str(error)) from error
