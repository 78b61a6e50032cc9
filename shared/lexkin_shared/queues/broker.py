"""The connection to Redis, and the Celery application on it."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

import redis

from lexkin_shared.errors import BrokerError
from lexkin_shared.queues.address import TIMEOUT, Address
from lexkin_shared.queues.logs import redacted

if TYPE_CHECKING:
    from celery import Celery

TASK = "lexkin.job"


class Broker:
    """A connection to Redis. docs/operations.md lists the forms of its URL."""

    def __init__(self, url: str) -> None:
        try:
            self._address = Address(url)
            self.redis: Any = redis.Redis(connection_pool=self._address.pool())
        except ValueError:
            # The address is not repeated, since a malformed one cannot be cleaned of its password.
            raise BrokerError(
                "the broker's address must look like redis://[:PASSWORD@]HOST[:PORT][/DB], "
                "or redis+sentinel://[:PASSWORD@]HOST[:PORT],HOST[:PORT]/NAME[/DB]"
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
        from lexkin_shared.queues.sealed import SealedCelery

        app = SealedCelery()
        app.conf.update(
            broker_transport="lexkin_shared.queues.transport:Transport",
            broker_transport_options={
                "pool": self._address.pool,
                # The ledger sends lost work again, so Redis need not keep a second copy of it.
                "ack_emulation": False,
                "priority_steps": [0],
                "health_check_interval": TIMEOUT,  # then a wait on a dead connection ends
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
