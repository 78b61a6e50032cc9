"""What the user has accepted and rejected: `decisions.tsv`. No run changes or deletes it."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass

from lexkin_semantics.store.storage import try_lock, write_bytes
from lexkin_semantics.store.workspace import Workspace
from lexkin_shared.errors import InputError, WorkspaceError
from lexkin_shared.linguistics.plain_forms import clean, plain
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.payloads.user_words import MAX_TERM
from lexkin_shared.settings.choices import RelationType, Verdict, chosen

FORMAT = 1
COLUMNS = ("decision", "term", "relation", "other")
_TITLE = "# lexkin decisions, format "
LOCK_SECONDS = 10


@dataclass(frozen=True)
class Decision:
    """On a term, or on a relation if it has one. A term may be written `term|UPOS`."""

    verdict: Verdict
    term: str
    relation: RelationType | None = None
    other: str = ""

    @classmethod
    def of(cls, verdict: str, term: str, relation: str = "", other: str = "") -> "Decision":
        """A decision from the user's own words, checked."""
        term, other = (" ".join(plain(clean(text)).split()) for text in (term, other))
        if not any(map(str.isalnum, term)) or max(len(term), len(other)) > MAX_TERM:
            raise InputError(f"a term needs a letter or a digit, and at most {MAX_TERM} characters")
        if bool(relation.strip()) != bool(other):
            raise InputError("a relation and its other term go together")
        if term == other:
            raise InputError(f"{term!r} cannot be related to itself")
        kind = chosen(RelationType, relation.strip()) if other else None
        return cls(chosen(Verdict, verdict.strip()), term, kind, other)


def read_decisions(workspace: Workspace) -> list[Decision]:
    """The stored decisions, the oldest first."""
    try:
        title, _, *lines = workspace.decisions.read_text(encoding="utf-8-sig").splitlines()
        if title.strip() != f"{_TITLE}{FORMAT}":
            raise InputError("it has an unknown format; give files of your own to `lexkin review`")
        return [Decision.of(*line.split("\t")[:4]) for line in lines if line.strip()]
    except FileNotFoundError:
        return []
    except (InputError, ValueError, TypeError) as error:
        raise WorkspaceError(f"{workspace.decisions} cannot be read: {error}") from error


def record(
    workspace: Workspace, decisions: Iterable[Decision], name: Callable[[Decision], Hashable]
) -> None:
    """Store decisions, in place of any earlier ones to which `name` gives the same name."""
    if (lock := try_lock(workspace.folder / "decisions.lock", LOCK_SECONDS)) is None:
        raise WorkspaceError(f"someone else is writing {workspace.decisions}")
    with lock:
        latest: dict[Hashable, Decision] = {}
        for decision in (*read_decisions(workspace), *decisions):
            latest.pop(name(decision), None)
            if decision.verdict != Verdict.UNDO:
                latest[name(decision)] = decision
        rows = [COLUMNS, *((d.verdict, d.term, d.relation or "", d.other) for d in latest.values())]
        lines = [f"{_TITLE}{FORMAT}", *map("\t".join, rows), ""]
        write_bytes(workspace.decisions, "\n".join(lines).encode())


def accepted_terms(decisions: Iterable[Decision]) -> set[str]:
    """The terms of the accepting decisions, in lower case and without a part of speech."""
    named = (t for d in decisions if d.verdict == Verdict.ACCEPT for t in (d.term, d.other) if t)
    return {split_key(term)[0].lower() for term in named}
