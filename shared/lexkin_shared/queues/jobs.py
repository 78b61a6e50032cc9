"""A job: the header that travels with a payload from stage to stage."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from lexkin_shared.errors import InputError

TOKENIZER, MORPH, PARSER, SEMANTICS = STAGES = ("tokenizer", "morph", "parser", "semantics")
SEMANTICS_QUEUE = "lexkin.semantics"

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}")


class Kind(StrEnum):
    """The steps that a client or another stage has to know. Semantics has the table of all."""

    UPLOAD = "upload"
    REQUEST = "request"
    RESCORE = "rescore"


@dataclass(frozen=True)
class Job:
    kind: str
    corpus: str
    item: str  # a batch, a shard, …
    run: str = ""
    round: int = 0
    semantics_queue: str = SEMANTICS_QUEUE  # of the workers that hold the workspace
    model: str = ""  # the fingerprint of the model that every worker is to use
    language: str = ""  # of the part of the corpus that it works on
    lines: bool = False  # the text has one sentence a line
    lexicon: str = ""  # the name under which the user's words are published
    edition: str = ""  # of the terms and relations that it works on
    # Any semantics worker can fetch a batch's text or forest, so no driver has to.
    first_stage: str = SEMANTICS
    passed_on_by: str = ""  # the stage whose result the payload is
    is_payload_beside: bool = False  # its ticket, and not in its message
    attempt: str = ""
    seconds: dict[str, float] = field(default_factory=dict)  # processor time so far, by stage

    @property
    def name(self) -> str:
        return f"{self.corpus}:{self.run}:{self.round}:{self.kind}:{self.item}"

    def queue(self, stage: str) -> str:
        return queue_of(stage, self.semantics_queue)


def queue_of(stage: str, semantics_queue: str = SEMANTICS_QUEUE) -> str:
    return semantics_queue if stage == SEMANTICS else f"lexkin.{stage}"


def checked_name(name: str) -> str:
    """A name that is safe as one part of a path."""
    if not _NAME.fullmatch(name):
        raise InputError(
            f"{name!r} is not a valid name: use up to 100 letters, digits, '.', '_' and '-', "
            "and start with a letter or a digit"
        )
    return name
