"""A job: the header that travels with a payload from stage to stage."""

import re
from dataclasses import dataclass, field
from enum import StrEnum

from lexkin_shared.errors import InputError

TOKENIZER, MORPH, PARSER, SEMANTICS = STAGES = ("tokenizer", "morph", "parser", "semantics")
SEMANTICS_QUEUE = "lexkin.semantics"

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,99}")


class Kind(StrEnum):
    UPLOAD = "upload"  # store a parcel of documents
    REQUEST = "request"  # store what a client asks for
    PLAN = "plan"  # turn a request into batches
    PARSE = "parse"  # a batch of text through all four stages
    PROBE = "probe"  # one piece of a batch that keeps failing; its result is thrown away
    RESCORE = "rescore"  # a stored forest, under new weights
    SUM = "sum"  # one shard of the M-step
    SEAL = "seal"  # join the shards into a version of the weights
    CENSUS = "census"  # one batch's lemmas with their forms
    CORRECT = "correct"  # the lemmas that the whole corpus shows to be wrong
    EXTRACT = "harvest"  # one batch's trees and counts as Parquet, and then all that MINE does
    INDEX = "index"  # one batch's part of the search index
    MERGE = "merge"  # the search index, from its parts
    MINE = "mine"  # one batch's candidate terms, abbreviations and stated relations
    BUILD = "build"  # one part of the thesaurus


@dataclass(frozen=True)
class Job:
    kind: str
    corpus: str
    item: str  # a batch, a shard, …
    run: str = ""
    round: int = 0
    semantics_queue: str = SEMANTICS_QUEUE  # of the workers that hold the workspace
    model: str = ""  # the fingerprint that every worker's model must have
    lines: bool = False  # the text has one sentence a line
    lexicon: str = ""  # the name under which the user's words are published
    attempt: str = ""
    seconds: dict[str, float] = field(default_factory=dict)  # processor time so far, by stage

    @property
    def name(self) -> str:
        return f"{self.corpus}:{self.run}:{self.round}:{self.kind}:{self.item}"

    @property
    def first_stage(self) -> str:
        """Any semantics worker can fetch a batch's text or forest, so no driver has to."""
        return TOKENIZER if self.kind == Kind.PROBE else SEMANTICS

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
