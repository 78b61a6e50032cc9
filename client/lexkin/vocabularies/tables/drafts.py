"""The concepts of a table while its rows are being gathered."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from lexkin_semantics.results import Note
from lexkin_semantics.vocabulary.fingerprints import Fingerprints
from lexkin_semantics.vocabulary.incoming import UNNAMED
from lexkin_semantics.vocabulary.records import (
    ADMITTED,
    DEFINITION,
    LINKS,
    PREFERRED,
    Name,
    Record,
    Status,
)


@dataclass(eq=False)
class Draft:
    id: str
    place: str  # of its first row, as a message names it
    status: Status = Status.ACCEPTED
    upos: str = ""
    topic: str = ""
    iri: str = ""
    names: list[Name] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    links: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    kept: dict[str, list[str]] = field(default_factory=dict)
    exported: Fingerprints = field(default_factory=dict)

    def preferred(self, language: str) -> str | None:
        found = (n.text for n in self.names if n.status == PREFERRED and n.language == language)
        return next(found, None)

    def add(self, name: Name) -> None:
        """A language has one preferred name, and a name has one status."""
        if any(other[:2] == name[:2] for other in self.names):
            return
        is_second = name.status == PREFERRED and self.preferred(name.language) is not None
        self.names.append(name._replace(status=ADMITTED) if is_second else name)

    def record(self, language: str) -> Record:
        names = sorted(self.names, key=lambda n: (n.status != PREFERRED, n.language != language))
        broader, related, opposites = (
            tuple(dict.fromkeys(self.links.get(kind, ()))) for kind in LINKS
        )
        return Record(
            id=self.id,
            status=self.status,
            names=tuple(name._replace(upos=self.upos) if self.upos else name for name in names),
            notes=tuple(dict.fromkeys(self.notes)),
            broader=broader,
            related=related,
            opposites=opposites,
            topic=self.topic,
            iri=self.iri,
            kept={key: "\n".join(dict.fromkeys(texts)) for key, texts in self.kept.items()},
        )


class Drafts:
    """All of one file."""

    def __init__(self) -> None:
        self.by_id: dict[str, Draft] = {}
        self.stated: set[str | tuple[str, str]] = set()
        self._by_term = defaultdict[tuple[str, str], list[Draft]](list)

    def with_id(self, id_: str, place: str, term: Name | None) -> Draft:
        if id_ not in self.by_id:
            self.by_id[id_] = Draft(id_, place)
            if term:
                self._by_term[term.text, term.language].append(self.by_id[id_])
        return self.by_id[id_]

    def new(self, place: str, term: Name) -> Draft:
        return self.with_id(f"{UNNAMED}{len(self.by_id) + 1}", place, term)

    def with_term(
        self, term: Name, place: str, upos: str = "", topic: str = "", notes: Sequence[Note] = ()
    ) -> Draft:
        """One term is one concept, unless its part of speech, topic or definition differs."""
        for draft in self._by_term[term.text, term.language]:
            defined = {note.language: note.text for note in draft.notes if note.kind == DEFINITION}
            pairs = [(upos, draft.upos), (topic, draft.topic)]
            pairs += ((n.text, defined.get(n.language, "")) for n in notes if n.kind == DEFINITION)
            if all(new == old or not (new and old) for new, old in pairs):
                return draft
        return self.new(place, term)
