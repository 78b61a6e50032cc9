"""A broker's URL, read once. Every connection, lexkin's own or Celery's, is made from it."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

import redis
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry
from redis.sentinel import Sentinel

TIMEOUT = 5.0  # seconds
SENTINEL_PORT, SENTINEL_SERVICE = 26379, "mymaster"

# The last `@` ends the password, which may so hold `/`, `#`, `?` and `@` as they are.
_URL = re.compile(
    r"(?P<scheme>rediss?(?:\+sentinel)?|sentinel)://"
    r"(?:(?P<user>[^:/?#@]*)(?::(?!\d+[/?][^@]*=)(?P<password>.*))?@)?"
    r"(?P<hosts>[^/?#@]*)(?P<path>/[^?#@]*)?(?:\?(?P<query>[^#]*))?",
    re.DOTALL,
)
_DEMOTED = re.compile(r"READONLY|UNBLOCKED|read only replica")

Place = tuple[str, int]


class Address:
    """Raises `ValueError` for a malformed URL."""

    def __init__(self, url: str) -> None:
        self._sentinel: Any = None
        self._has_moved = False
        if url.startswith("redis+socket://"):
            self._options = _options(url.replace("redis+socket", "unix", 1))
            return
        if not (found := _URL.fullmatch(re.sub(r";sentinel://(?:[^;]*@)?", ",", url))):
            raise ValueError("malformed")
        query, path = dict(parse_qsl(found["query"] or "")), (found["path"] or "").strip("/")
        hosts, is_watched = found["hosts"].split(","), "sentinel" in found["scheme"]
        if is_watched:
            name, _, path = ("", "", path) if path.isdecimal() else path.partition("/")
            self._service = unquote(name) or query.pop("master_name", SENTINEL_SERVICE)
            sentinel_options: dict[str, Any] = {
                key: query.pop(f"sentinel_{key}", None) for key in ("username", "password")
            }
        if (path and not path.isdecimal()) or (hosts[1:] and not is_watched):
            raise ValueError("malformed")
        scheme = "rediss" if found["scheme"].startswith("rediss") else "redis"
        self._options = _options(f"{scheme}://{hosts[0]}/{path}?{urlencode(query)}")
        for key, given in (("username", found["user"]), ("password", found["password"])):
            self._options |= {key: unquote(given)} if given else {}
        if is_watched:
            parts = (urlsplit(f"//{host}") for host in hosts)
            places = [(part.hostname or "localhost", part.port or SENTINEL_PORT) for part in parts]
            shared = {k: v for k, v in self._options.items() if k.startswith(("ssl_", "socket_"))}
            sentinel_options |= {
                **shared,
                "ssl": scheme == "rediss",
                "retry": Retry(NoBackoff(), 0),
            }
            self._sentinel = Sentinel(places, sentinel_kwargs=sentinel_options)

    def pool(self, on_disconnect: Callable[[Any], None] = lambda _: None) -> redis.ConnectionPool:
        """Connections that go to whichever server is the primary when they are made."""
        address, base = self, self._options["connection_class"]

        class Connection(base):  # type: ignore[misc, valid-type]
            def _connect(self) -> Any:
                if place := address._primary():
                    self.host, self.port = place
                return super()._connect()

            def read_response(self, *arguments: Any, **options: Any) -> Any:
                try:
                    return super().read_response(*arguments, **options)
                except redis.ResponseError as error:
                    if not (isinstance(error, redis.ReadOnlyError) or _DEMOTED.search(str(error))):
                        raise
                    address._has_moved = True
                    self.disconnect()
                    raise redis.ConnectionError(f"it is no longer the primary: {error}") from None

            def disconnect(self, *arguments: Any, **options: Any) -> None:
                super().disconnect(*arguments, **options)
                on_disconnect(self)

        return redis.ConnectionPool(**{**self._options, "connection_class": Connection})

    def _primary(self) -> Place | None:
        """As the sentinels have it; or as the named server has it, once that has been demoted."""
        if self._sentinel:
            host, port = self._sentinel.discover_master(self._service)
            return host, port
        if not self._has_moved or "path" in self._options:
            return None
        pool = redis.ConnectionPool(**self._options)
        try:
            with suppress(redis.ResponseError):  # the ACL may forbid the question
                role: Any = redis.Redis(connection_pool=pool).role()
                if role[0] == b"slave":
                    return role[1].decode(), int(role[2])
        finally:
            pool.disconnect()
        return self._options.get("host", "localhost"), self._options.get("port", 6379)


def _options(url: str) -> dict[str, Any]:
    given: dict[str, Any] = parse_url(url.replace("virtual_host=", "db="))  # type: ignore[no-untyped-call]
    if isinstance(checks := given.get("ssl_cert_reqs"), str):  # Celery spells it `CERT_NONE`
        given["ssl_cert_reqs"] = checks.lower().removeprefix("cert_")
    usual = {"socket_timeout": 2 * TIMEOUT, "socket_connect_timeout": TIMEOUT}
    return {"connection_class": redis.Connection, **usual, **given, "retry": Retry(NoBackoff(), 1)}
