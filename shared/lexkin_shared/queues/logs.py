"""Logs: one line an event, as key=value pairs, with no password in them."""

import json
import logging
import re
import time

from lexkin_shared.errors import cause

SEE_ABOVE = "the line before this has the cause"  # ends a message that says nothing more

_CREDENTIALS, _PASSWORD = re.compile(r"(?<=://)\S*@"), re.compile(r"(?<=password=)[^&\s]+")
_BARE = re.compile(r"[\w.:/+-]+")
_logger = logging.getLogger("lexkin")


def redacted(text: str) -> str:
    """The text without the credentials of any address in it."""
    return _CREDENTIALS.sub("***@", _PASSWORD.sub("***", text))


def log(event: str, level: int = logging.INFO, **fields: object) -> None:
    _logger.log(level, event, extra={"fields": fields})


def log_to_stderr(stage: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine(stage))
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.captureWarnings(True)
    logging.raiseExceptions = False  # a full disk must not stop a worker through its log
    _logger.setLevel(logging.INFO)


class _OneLine(logging.Formatter):
    def __init__(self, stage: str) -> None:
        super().__init__()
        self._stage = stage

    def format(self, record: logging.LogRecord) -> str:
        fields = {
            "time": time.strftime("%Y-%m-%dT%H:%M:%SZ", time.gmtime(record.created)),
            "level": record.levelname.lower(),
            "stage": self._stage,
            "event": record.getMessage(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info and record.exc_info[1]:
            fields["cause"] = cause(record.exc_info[1])
        texts = {key: redacted(str(value))[:1000] for key, value in fields.items()}
        return " ".join(
            f"{k}={v if _BARE.fullmatch(v) else json.dumps(v)}" for k, v in texts.items()
        )
