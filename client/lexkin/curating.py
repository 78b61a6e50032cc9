"""The user's own vocabulary: to read, import, edit and compare. `Thesaurus` has these methods."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict, Unpack

from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.table import Decision, read_stored
from lexkin_semantics.results import Concept
from lexkin_semantics.search.subcorpus import Where
from lexkin_semantics.vocabulary.records import Status
from lexkin_semantics.vocabulary.results import Coverage, Imported, Problem, Revision
from lexkin_shared.errors import InputError, reported
from lexkin_shared.settings.choices import ConceptStatus, chosen

if TYPE_CHECKING:
    from lexkin_semantics.editing.draft import Draft
    from lexkin_semantics.editing.edits import Editor

Names = str | Iterable[str]


class Fields(TypedDict, total=False):
    """None leaves a field as it is, a list replaces it, and an empty text clears it."""

    admitted: Names | None
    deprecated: Names | None
    definition: str | None
    source: str | None  # the definition's
    note: str | None
    broader: Names | None  # ids or names, as in the next two
    related: Names | None
    opposites: Names | None
    topic: str | None


class Curating(ABC):
    """A `concept` is given by its id or by a name. A method that changes nothing returns None."""

    @property
    @abstractmethod
    def _corpus(self) -> Corpus: ...

    @property
    @abstractmethod
    def _scheme(self) -> Scheme: ...

    def concepts(self, top: int = 50, *, skip: int = 0, status: str | None = None) -> list[Concept]:
        """The accepted concepts and then the proposed ones, the best first, or of one status."""
        return self._scheme.best(
            top, skip, Status(chosen(ConceptStatus, status)) if status else None
        )

    def concept(self, term: str) -> Concept:
        """The concept that has this id, or this name in any inflection."""
        return self._scheme.named(term)[0]

    def meanings(self, term: str) -> list[Concept]:
        """All the concepts that have this name."""
        return self._scheme.named(term)

    def find_concepts(self, prefix: str, top: int = 10) -> list[Concept]:
        """Those with a name that starts so, without their definitions and examples."""
        return self._scheme.starting(prefix, top)

    def coverage(self, top: int = 50, *, where: Where = ()) -> Coverage:
        """Your concepts that the corpus uses and does not use, and its `top` best that you lack."""
        from lexkin_semantics.concepts.coverage import coverage

        return coverage(self._scheme, top, self._corpus.subcorpus(where))

    def problems(self, top: int = 100) -> list[Problem]:
        """Cycles, shared labels, orphans and missing definitions: at most `top` of each kind."""
        from lexkin_semantics.concepts.problems import problems

        return problems(self._scheme, top)

    def import_vocabulary(
        self,
        file: str | PathLike[str],
        *,
        columns: Mapping[str, str] | None = None,
        language: str | None = None,
    ) -> Imported:
        """Merge SKOS, TBX or a table into the vocabulary, as one change.

        `columns` gives a table's headers their roles. `language` is for texts that have none.
        """
        from lexkin.vocabularies.reading import read_vocabulary
        from lexkin_semantics.editing.fields import checked_language
        from lexkin_semantics.editing.importing import merge_file

        self._corpus.entries.require()
        tag = checked_language(language) if language else self._corpus.entries.facts["language"]
        with reported():
            incoming = read_vocabulary(Path(file), columns or {}, tag)
        counts: list[Imported] = []
        name = Path(file).name.encode(errors="replace").decode()
        self._change(lambda d: counts.append(merge_file(d, self._scheme, incoming, name, tag)))
        self._corpus.usage.prepare()
        return counts[0]

    def accept(self, concept: str) -> Revision | None:
        """Take it into the vocabulary with the names, definition and links that it shows."""
        return self._edit(lambda editor: editor.settle(concept, Status.ACCEPTED))

    def reject(self, concept: str) -> Revision | None:
        """Leave it and its terms out of every answer."""
        return self._edit(lambda editor: editor.settle(concept, Status.REJECTED))

    def add(
        self, preferred: str, *, language: str | None = None, **fields: Unpack[Fields]
    ) -> Revision:
        """Add a concept. The first of the revision's `concepts` is its id."""
        return _made(self._edit(lambda editor: editor.add(preferred, _given(fields), language)))

    def edit(
        self,
        concept: str,
        *,
        preferred: str | None = None,
        language: str | None = None,
        seen: Mapping[str, Any] | None = None,
        **fields: Unpack[Fields],
    ) -> Revision | None:
        """Change a concept's names and texts in one language, and its links. That accepts it.

        `seen` has the fields as you read them. What others have changed since then stays, and a
        text that both have changed raises `ConflictError`.
        """
        asked, before = _given({"preferred": preferred, **fields}), _given(seen or {})
        return self._edit(lambda editor: editor.edit(concept, asked, language, before))

    def merge(self, concept: str, into: str) -> Revision:
        """Give one concept's names, notes and links to another."""
        return _made(self._edit(lambda editor: editor.merge(concept, into)))

    def split(
        self, concept: str, names: Names, *, keep: bool = True, definition: str | None = None
    ) -> Revision:
        """Make a new concept with these names. With `keep`, the old one has them too."""
        listed = _listed(names)
        return _made(self._edit(lambda editor: editor.split(concept, listed, keep, definition)))

    def history(
        self, top: int = 50, *, skip: int = 0, concept: str | None = None
    ) -> list[Revision]:
        """The changes to the vocabulary or to one concept, the newest first."""
        from lexkin_semantics.editing.history import history

        named = self._scheme.called(concept) if concept else []
        id_ = self._scheme.layout.id_of(named[0]) if named else concept and self.concept(concept).id
        return history(self._corpus.vocabulary, top, skip, id_)

    def undo(self, number: int | None = None) -> Revision | None:
        """Undo the change with this number, or the last that stands. Later changes stay."""
        from lexkin_semantics.editing.history import undo

        return self._change(lambda draft: undo(draft, number))

    def decide(
        self, decision: str, term: str, relation: str = "", other: str = ""
    ) -> Revision | None:
        """Accept or reject a term or a relation, or undo that. Accepting a new one adds it."""
        return self._decide([Decision.of(decision, term, relation, other)])[0]

    def review(self, file: str | PathLike[str]) -> dict[str, int]:
        """Store the decisions in a table, and return how many there were of each kind.

        Under `new` it counts their terms that have no entry.
        """
        from lexkin.inputs.lists.decision_files import read_decision_file

        with reported():
            decisions = read_decision_file(Path(file))
        counts = Counter(decision.verdict.value for decision in decisions)
        return dict(counts + Counter(new=len(self._decide(decisions)[1])))

    def decisions(self) -> list[Decision]:
        """The stored decisions on terms and relations, the oldest first."""
        return [stored.decision for stored in read_stored(self._corpus.workspace)]

    def _decide(self, decisions: list[Decision]) -> tuple[Revision | None, list[str]]:
        """With the terms that have no entry."""
        from lexkin_semantics.editing.deciding import decide, without_entry

        revision = self._change(lambda draft: decide(draft, decisions))
        _ = self._corpus.review  # it is kept, so that the next question need not look them up
        return revision, without_entry(self._corpus, decisions)

    def _edit(self, make: Callable[["Editor"], None]) -> Revision | None:
        from lexkin_semantics.editing.edits import Editor

        return self._change(lambda draft: make(Editor(draft, self._scheme)))

    def _change(self, make: Callable[["Draft"], None]) -> Revision | None:
        from lexkin_semantics.editing.writing import change

        with reported():
            return change(self._corpus, make)


def _made(revision: Revision | None) -> Revision:
    assert revision is not None, "this change always makes or removes a record"
    return revision


def _listed(names: Names) -> list[str]:
    return [name for name in ([names] if isinstance(names, str) else names) if name.strip()]


def _given(fields: Mapping[str, Any]) -> dict[str, Any]:
    from lexkin_semantics.editing.fields import LISTS, TEXTS

    if unknown := sorted(fields.keys() - {*LISTS, *TEXTS}):
        raise InputError(f"a concept has no field {unknown[0]!r}")
    return {k: _listed(v) if k in LISTS else v for k, v in fields.items() if v is not None}
