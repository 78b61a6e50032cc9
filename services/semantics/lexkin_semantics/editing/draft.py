"""A change while it is being made: the vocabulary as it will be, before anything is stored."""

from collections import defaultdict
from functools import cached_property

from lexkin_semantics.concepts.stated import Stated
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.reached import Reaching
from lexkin_semantics.decisions.recording import recorded
from lexkin_semantics.decisions.review import Review
from lexkin_semantics.decisions.table import Decision, Stored, read_stored
from lexkin_semantics.lookup.label_patterns import closed
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.vocabulary.records import LINKS, Record
from lexkin_semantics.vocabulary.usage import UNUSED, Usage, Used, used_of


class Draft:
    def __init__(self, corpus: Corpus) -> None:
        self.corpus, self.language = corpus, str(corpus.entries.facts["language"])
        self._usage, self._review = corpus.usage, corpus.review
        self.stored = self._usage.vocabulary
        self.changed: dict[str, Record | None] = {}  # by id, the main one first; None is deleted
        self.decisions: list[Stored] | None = None  # all of them, if they have been touched
        self.anchors: dict[str, Record] = {}  # that may be needed
        self.shown: dict[str, Record] = {}  # what the user saw, for the history to compare with
        self.summary = ""
        self.undoes: int | None = None
        self.notices: list[str] = []  # to give once it is stored

    def get(self, id_: str) -> Record | None:
        return self.changed[id_] if id_ in self.changed else self.stored.get(id_)

    def put(self, record: Record) -> None:
        self.changed[record.id] = record

    def keep_anchors(self) -> None:
        """Put in those to which a changed record links."""
        for id_ in [id_ for record in self._new for k in LINKS for id_ in getattr(record, k)]:
            if id_ in self.anchors and self.get(id_) is None:
                self.put(self.anchors[id_])

    def named(self, text: str) -> list[Record]:
        return _Indexed(self).named(text)

    def linking_to(self, id_: str, kind: str) -> list[Record]:
        return _Indexed(self).linking_to(id_, kind)

    @property
    def _new(self) -> list[Record]:
        return [record for record in self.changed.values() if record]

    @cached_property
    def former_decisions(self) -> list[Stored]:
        return read_stored(self.corpus.workspace)

    @property
    def standing_decisions(self) -> list[Stored]:
        return self.former_decisions if self.decisions is None else self.decisions

    def decide(self, decisions: list[Decision]) -> None:
        self.decisions = recorded(self.corpus.resolver, self.standing_decisions, decisions)

    def reaching(self) -> Reaching:
        return Reaching(self.corpus.entries, self.corpus.resolver, self.standing_decisions)

    @cached_property
    def before(self) -> Stated:
        return Stated(self.stored, self._usage, self._review, self.language)

    def found(self) -> "_Found":
        """What the corpus has of the records as they are by now."""
        used = used_of(self._new, self.corpus.finder, self.language)
        return _Found(self._usage, self.changed, used)

    def after(self) -> Stated:
        review = self._review
        if self.decisions is not None:
            review = Review(self.corpus.entries, self.reaching().reached())
        return Stated(_Indexed(self), self.found(), review, self.language)


class _Indexed:
    """A draft's records as they are when this is made, for look-ups."""

    def __init__(self, draft: Draft) -> None:
        self._draft, self.get = draft, draft.get
        self._by = defaultdict[tuple[str, str], list[Record]](list)
        for record in filter(None, draft.changed.values()):
            for key in record.lookups():
                self._by[key].append(record)

    def _with(self, stored: list[Record], key: tuple[str, str]) -> list[Record]:
        return [r for r in stored if r.id not in self._draft.changed] + self._by.get(key, [])

    def named(self, text: str) -> list[Record]:
        return self._with(self._draft.stored.named(text), ("names", closed(text)))

    def linking_to(self, id_: str, kind: str) -> list[Record]:
        return self._with(self._draft.stored.linking_to(id_, kind), (kind, id_))


class _Found:
    def __init__(self, usage: Usage, changed: dict[str, Record | None], used: dict[str, Used]):
        self._usage, self._changed, self._used = usage, dict(changed), used

    def of(self, id_: str) -> Used:
        return self._used.get(id_, UNUSED) if id_ in self._changed else self._usage.of(id_)

    @cached_property
    def claims(self) -> dict[EntryRow, list[str]]:
        return self._updated(self._usage.claims, anchors=False)

    @cached_property
    def anchors(self) -> dict[EntryRow, list[str]]:
        return self._updated(self._usage.anchors, anchors=True)

    def _updated(self, old: dict[EntryRow, list[str]], anchors: bool) -> dict[EntryRow, list[str]]:
        found = {e: [id_ for id_ in ids if id_ not in self._changed] for e, ids in old.items()}
        for id_, used in self._used.items():
            if (record := self._changed[id_]) and record.is_anchor == anchors:
                for entry in used.entries:
                    found.setdefault(entry, []).append(id_)
        return found
