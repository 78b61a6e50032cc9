"""The answers about the user's vocabulary."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Imported:
    """Numbers of concepts."""

    added: int
    changed: int
    unchanged: int


@dataclass(frozen=True)
class Revision:
    """One change to the vocabulary."""

    number: int  # from 1
    time: str  # ISO 8601, in UTC
    summary: str
    details: list[str]  # what changed, a line for each of the first things
    concepts: list[str]  # the ids of the first of those that it touched, the main one first
    undone: bool


@dataclass(frozen=True)
class Covered:
    id: str
    label: str
    count: int
    forms: list[str]  # the spellings that occur, the most frequent first
    same_as: str | None = None  # of a missing one: the user's concept that it may be a name of


@dataclass(frozen=True)
class Coverage:
    used: list[Covered]  # the most frequent first
    unused: list[Covered]
    missing: list[Covered]  # the best first


@dataclass(frozen=True)
class Problem:
    kind: str  # cycle, contradiction, shared label, no preferred name, orphan or no definition
    message: str
    concepts: dict[str, str]  # the preferred labels, by id
