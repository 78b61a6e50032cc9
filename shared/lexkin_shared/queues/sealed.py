"""A Celery application that takes nothing from variables that were set for another program."""

from typing import Any

from celery import Celery
from celery.loaders.base import BaseLoader

_URL = "redis://broker"  # Kombu wants one, but the transport has its own connections


class _Loader(BaseLoader):  # type: ignore[misc]
    def read_configuration(self, *_: object) -> dict[str, Any]:
        return {}


class SealedCelery(Celery):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("lexkin", _Loader, "disabled", set_as_current=False, fixups=[])

    def connection_for_read(self, url: object = None, **options: Any) -> Any:
        return super().connection_for_read(_URL, **options)

    def connection_for_write(self, url: object = None, **options: Any) -> Any:
        return super().connection_for_write(_URL, **options)

    connection = broker_connection = connection_for_write
