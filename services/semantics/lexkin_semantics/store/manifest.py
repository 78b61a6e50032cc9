"""A workspace's `manifest.json`. Only the worker that drives the corpus writes it."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

from lexkin_semantics.store.change import Change
from lexkin_shared.payloads.submission import Mode, Notice
from lexkin_shared.settings.languages import ENGLISH, OTHER

FORMAT = 5  # docs/workspace.md says what each has; the earlier ones are read as they are
# Raise it when translations are found or stored in a new way: `run` and `upgrade` then redo them.
ALIGNMENT = 1
LISTED = 1000  # of the documents of one kind, in a status

# Chosen from the gain of each round on gold data: see docs/benchmarks/parsing.md.
DEFAULT_ROUNDS, DEFAULT_TOLERANCE = 3, 0.01


class State(StrEnum):
    EMPTY = "empty"
    RUNNING = "running"
    DONE = "done"
    CANCELLED = "cancelled"


@dataclass(frozen=True)
class Settings:
    rounds: int = DEFAULT_ROUNDS  # at most, after round 0
    tolerance: float = DEFAULT_TOLERANCE
    lexicon: list[list[str]] = field(default_factory=list)
    only_forms: list[str] = field(default_factory=list)
    parsing: dict[str, Any] = field(default_factory=dict)  # where it differs from the model's own


@dataclass(frozen=True)
class Batch:
    name: str  # a hash of its content
    mode: str
    documents: int  # that start in it
    characters: int


@dataclass(frozen=True)
class Failure:
    """A piece of a document that was isolated, since it crashes or hangs a stage."""

    id: str
    file: str
    line: int
    offset: int
    reason: str
    batch: str  # holds its text alone, for a retry


@dataclass(frozen=True)
class Round:
    round: int
    words: int
    sentences: int
    log_likelihood: float  # for a word
    change: float | None  # in the weights, as a share of their counts; None in round 0
    heads_changed: float | None  # as a share of the words
    seconds: float
    processor_seconds: dict[str, float]  # by stage


@dataclass(frozen=True)
class Finished:
    """What queries see."""

    run: str
    model: str
    settings: Settings
    batches: list[Batch]
    rounds: list[Round]
    documents: int
    sentences: int
    words: int
    unknown_share: float  # of its words that the model's lexicon lacks
    vectors_left_out: int = 0  # words that are frequent enough for a vector, but past the cap
    edition: str = ""  # of its terms and relations; empty if it has none
    added_terms: list[str] = field(
        default_factory=list
    )  # the user's, which that edition looked for
    drift: int = 0  # characters that were added or removed since the rounds were made
    marks: str = ""
    echoes: int = 0  # words that repeat earlier text
    patched: int = 0  # characters that were added or removed since all its entries were made

    @property
    def counted_words(self) -> int:
        return self.words - self.echoes

    @property
    def forest_key(self) -> str:
        return Manifest(self.model, self.settings).forest_key


# The fields that each language has for itself. The others belong to the whole workspace.
_OWN = (
    *("language", "model", "settings", "state", "run", "batches", "rounds", "failed", "finished"),
    *("edition", "added_terms", "base", "kept", "carried", "drift", "remarked", "patched"),
)


@dataclass(frozen=True)
class Manifest:
    """The workspace, with the *part* for its first language. `parts` has those of all."""

    model: str = ""
    settings: Settings = field(default_factory=Settings)
    state: str = State.EMPTY
    run: str = ""  # the batches and settings that are being worked on, or last were
    batches: list[Batch] = field(default_factory=list)
    rounds: list[Round] = field(default_factory=list)
    failed: list[Failure] = field(default_factory=list)
    skipped: str = ""  # the request whose file lists the skipped documents
    requests: dict[str, dict[str, int]] = field(default_factory=dict)  # the latest, with outcomes
    finished: Finished | None = None
    edition: str = "first"  # of the terms and relations that the run is to have
    added_terms: list[str] = field(default_factory=list)
    metadata: str = ""  # the request whose file has the documents' metadata
    unmatched: list[str] = field(default_factory=list)  # the first ids of its table that fit none
    unknown: list[str] = field(default_factory=list)  # the first ids of a removal that fit none
    base: str = ""  # the finished run whose weights this one keeps
    kept: int = 0  # the batches that it shares with that run, if it keeps their trees and sums too
    carried: int = 0  # the same, if it keeps their candidate terms
    patched: int = 0  # as in `Finished`, if it makes only the entries that the change touches
    drift: int = 0
    is_purging: bool = False  # some files still hold text that was removed or replaced
    origins: str = ""  # the request whose files say where the documents came from
    notices: dict[str, list[str]] = field(default_factory=dict)  # of the last inputs: first ids
    unreported: list[str] = field(default_factory=list)  # digests of the ids that `remove` took
    marks: str = ""  # the request whose file has the authors' marks; empty if none ever came
    remarked: str = ""  # the last request that changed only marks, and so asked for a new edition
    language: str = ""  # empty if an earlier release made the part, and no request has come since
    detects: bool = False  # new documents go to the parts of their detected languages
    others: list["Manifest"] = field(default_factory=list)  # only their own fields count
    aligning: str = State.EMPTY  # the state of the translations, which span the parts
    aligned: str = ""  # the `alignment` that was last finished
    aligned_pairs: dict[str, int] = field(default_factory=dict)  # by two languages, as `en-fr`

    @cached_property
    def parts(self) -> list["Manifest"]:
        """A manifest for each language, with the shared fields and no `others`."""
        return [replace(self, **_own(part), others=[]) for part in (self, *self.others)]

    @property
    def languages(self) -> list[str]:
        return [part.language for part in self.parts if part.model]

    def part(self, language: str) -> "Manifest | None":
        return next((part for part in self.parts if part.language == language), None)

    def with_parts(self, parts: Iterable["Manifest"]) -> "Manifest":
        """The same workspace with these parts. The text that has no model comes last."""
        first, *others = sorted(parts, key=lambda part: part.language == OTHER)
        return replace(self, **_own(first), others=[Manifest(**_own(part)) for part in others])

    def with_part(self, new: "Manifest") -> "Manifest":
        return self.with_parts(new if new.language == old.language else old for old in self.parts)

    @property
    def whole_state(self) -> State:
        """That of the part which is furthest from its end."""
        states = {self.aligning, *(part.state for part in self.parts)}
        order = (State.RUNNING, State.CANCELLED, State.DONE)
        return next((state for state in order if state in states), State.EMPTY)

    @property
    def alignment(self) -> str:
        """Names all that the translations of the parts' finished states depend on."""
        states = [(part.language, part.finished) for part in self.parts]
        return digest([ALIGNMENT, *((name, f.run, f.edition) for name, f in states if f)])

    def with_aligning(self, is_cancelled: bool) -> "Manifest":
        """The manifest whose translations will follow its parts, once those are planned."""
        if sum(bool(part.batches) for part in self.parts) < 2:
            return replace(self, aligning=State.EMPTY, aligned="", aligned_pairs={})
        is_settled = all(part.state in (State.DONE, State.EMPTY) for part in self.parts)
        if is_settled and self.aligned == self.alignment:
            return replace(self, aligning=State.DONE)
        return replace(self, aligning=State.CANCELLED if is_cancelled else State.RUNNING)

    @property
    def characters(self) -> int:
        return sum(batch.characters for batch in self.batches)

    @cached_property
    def forest_key(self) -> str:
        """Names all that a forest depends on, besides its text."""
        words = self.settings.lexicon, self.settings.only_forms
        return digest([self.model, *words, *sorted(self.settings.parsing.items())])

    @cached_property
    def parsed_batches(self) -> list[Batch]:
        return [batch for batch in self.batches if batch.mode != Mode.TREES]

    @cached_property
    def parsed_names(self) -> list[str]:
        return [batch.name for batch in self.parsed_batches]

    @property
    def text_names(self) -> list[str]:
        """Of the batches and of the isolated pieces, in every part."""
        own = [*(batch.name for batch in self.batches), *(piece.batch for piece in self.failed)]
        return [*own, *(name for part in self.others for name in part.text_names)]

    def anew(self, reason: str) -> "Manifest":
        """The manifest of a new run that makes all its rounds."""
        run = digest([self.run, reason, *distinguishing(self.language)])
        return replace(self.detached(), state=State.RUNNING, run=run, rounds=[], drift=0)

    def detached(self) -> "Manifest":
        """The manifest of a run that needs no other."""
        return replace(self, base="", kept=0, carried=0, patched=0)

    @cached_property
    def change(self) -> Change:
        """How its batches differ from those of the finished run."""
        before = self.finished.batches if self.finished else []
        return Change([batch.name for batch in before], self.numbers)

    @property
    def is_summed(self) -> bool:
        """Whether it builds on its base's sums. All that was added may have been isolated."""
        return bool(self.kept and (self.change.added or self.change.dropped))

    def stored_round(self, number: int) -> int:
        """The round under which an E-step is stored. An update's joins those of the last round."""
        return min(number, len(self.rounds) - 1) if self.base else number

    @property
    def must_purge(self) -> bool:
        return self.is_purging and self.whole_state != State.CANCELLED

    @cached_property
    def numbers(self) -> dict[str, int]:
        """Each batch's place, by its name."""
        return {batch.name: number for number, batch in enumerate(self.batches)}

    @property
    def converged(self) -> bool:
        if len(self.rounds) > (self.settings.rounds if self.parsed_batches else 0):
            return True
        change = self.rounds[-1].change if self.rounds else None
        return change is not None and change < self.settings.tolerance

    @property
    def current_notices(self) -> dict[str, list[str]]:
        """The ids of removed documents go when their text does."""
        return {
            notice: ids
            for notice, ids in self.notices.items()
            if self.is_purging or notice != Notice.REMOVED
        }

    def to_json(self) -> dict[str, Any]:
        stored = asdict(self)
        others = [{name: part[name] for name in _OWN} for part in stored["others"]]
        return {"format": FORMAT, **stored, "notices": self.current_notices, "others": others}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Manifest":
        fields = {key: value for key, value in stored.items() if key != "format"}
        fields["failed"] = [Failure(**failure) for failure in fields["failed"]]
        if fields["finished"]:
            fields["finished"] = Finished(**_typed(fields["finished"]))
        fields["others"] = [cls.from_json(part) for part in fields.get("others", [])]
        return cls(**_typed(fields))


def distinguishing(language: str) -> list[str]:
    """What a name's digest takes of a language. English names are as earlier releases made them."""
    return [] if language in ("", ENGLISH) else [language]


def _own(part: Manifest) -> dict[str, Any]:
    return {name: getattr(part, name) for name in _OWN}


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()[:16]


def _typed(fields: dict[str, Any]) -> dict[str, Any]:
    return {
        **fields,
        "settings": Settings(**fields["settings"]),
        "batches": [Batch(**batch) for batch in fields["batches"]],
        "rounds": [Round(**figures) for figures in fields["rounds"]],
    }
