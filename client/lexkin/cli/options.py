"""The arguments and options that several commands share. Every setting has a LEXKIN_* variable."""

import re
from pathlib import Path
from typing import Annotated, Any

import typer

_UNITS = {"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}
MIN_MEMORY = 500 << 20


def setting(name: str, text: str, metavar: str | None = None, **more: Any) -> Any:
    variable = more.pop("envvar", f"LEXKIN_{name.upper().replace('-', '_')}")
    return typer.Option(f"--{name}", help=text, metavar=metavar, envvar=variable, **more)


def size_in_bytes(text: str) -> int:
    found = re.fullmatch(r"(\d+(?:\.\d+)?) *([KMGT]?)(?:I?B)?", text.strip().upper())
    if not found or (size := int(float(found[1]) * _UNITS[found[2]])) < MIN_MEMORY:
        raise typer.BadParameter(f"{text!r} is not a size of at least 500MB, such as 4GB")
    return size


def _checked_size(text: str | None) -> str | None:
    if text is not None:
        size_in_bytes(text)
    return text


AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
BrokerUrl = Annotated[
    str, setting("broker", "Redis, as redis://[:PASSWORD@]HOST[:PORT] or rediss://….", "URL")
]
OptionalBroker = Annotated[
    str | None, setting("broker", "Redis, as redis://[:PASSWORD@]HOST[:PORT].", "URL")
]
Corpus = Annotated[str, setting("corpus", "The corpus's name on the cluster.", "NAME")]
ModelFolder = Annotated[
    Path | None, setting("model", "A model, if not the bundled English one.", "DIR")
]
WorkspaceFolder = Annotated[Path, typer.Argument(metavar="WORKSPACE", show_default=False)]
Weights = Annotated[Path | None, setting("weights", "Use the weights of this corpus.", "WORKSPACE")]
MemoryLimit = Annotated[
    str,
    setting(
        "memory-limit", "The most memory for a semantics worker.", "SIZE", callback=_checked_size
    ),
]
TimeLimit = Annotated[
    float,
    setting("time-limit", "A batch that takes a stage longer counts as hung.", "SECONDS", min=1),
]
DEFAULT_MEMORY, DEFAULT_TIME = "3GB", 300.0
