"""Which entries are names of one concept, and which of them is preferred."""

from dataclasses import dataclass, field
from itertools import product

from lexkin_semantics.concepts.accepted_shape import AcceptedShape
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.store.ids import EntryRow
from lexkin_semantics.terms.units import is_inside
from lexkin_shared.linguistics.tags import kind_of
from lexkin_shared.settings.choices import SAME_MEANING, RelationType

LEAD_OF_SHORT = 2  # an abbreviation is preferred if it is this many times commoner
MIN_INFERRED = 0.9  # the confidence of a label that is only inferred from other pairs
MIN_FULL_NAME = 0.1  # of a word's uses, for a dictionary's longer name to mean the same
MAX_SUFFIX = 5  # letters
_DERIVING = ("derivation", "dictionary", "chain")  # sources of variants


def adds_suffix(short: str, long: str, dropped: list[str]) -> bool:
    """Whether `long` is `short` with a suffix, which may replace a `dropped` ending."""
    stem = min((short.removesuffix(ending) for ending in dropped), key=len, default=short)
    has_suffix = long.startswith(stem) and long[len(stem) :].isalpha()
    return has_suffix and len(long) - len(short) <= MAX_SUFFIX


@dataclass(eq=False)
class Group:
    """The entries of one concept."""

    language: str  # that of the workspace's part which has them
    preferred: EntryRow
    members: list[EntryRow]  # the preferred one too; no entry is a member of two groups
    # How each name stands to the rest. It has also the abbreviations that other groups share.
    names: dict[EntryRow, RelationType] = field(default_factory=dict)


class Groups:
    """What the user accepted is joined first. Nothing joins what the user set apart."""

    def __init__(self, corpus: Corpus, links: list[Link]) -> None:
        """`links` are of every type, from both sides."""
        self._corpus, self._review = corpus, corpus.review
        self._groups = groups = dict[EntryRow, Group]()
        self._apart = set(self._review.rejected_pairs(SAME_MEANING))
        # Without `self`: a cycle would delay the release of the corpus's run.
        self._shape = AcceptedShape(links, lambda e: groups[e].members if e in groups else [e])
        same = []
        for link in links:
            if link.relation in SAME_MEANING:
                same.append(link)
            elif link.is_accepted or link.relation == RelationType.OPPOSITE:
                self._apart |= {(link.entry, link.other), (link.other, link.entry)}
        same.sort(key=lambda link: (not link.is_accepted, -link.confidence, link[:2]))
        self._linked = {link[:2] for link in same}
        to_long = [link for link in same if self._leads_to_long_form(link)]
        shorts = {link.entry for link in to_long}
        to_long = [link for link in to_long if link.is_accepted or not self._is_symbol(link)]
        for link in same:
            is_name = link.relation != RelationType.ABBREVIATION and link.entry < link.other
            if is_name and (link.is_accepted or self._may_join(link, shorts)):
                self._join(link.entry, link.other, link.relation)
        self._add_abbreviations(to_long)
        for group in dict.fromkeys(self._groups.values()):
            group.preferred = self._preferred(group)

    def of(self, entry: EntryRow) -> Group:
        if entry not in self._groups:
            self._groups[entry] = Group(self._corpus.language, entry, [entry])
        return self._groups[entry]

    def _leads_to_long_form(self, link: Link) -> bool:
        short, long = ((len(self._review.name(entry)[0]), entry) for entry in link[:2])
        return link.relation == RelationType.ABBREVIATION and short < long

    def _may_join(self, link: Link, shorts: set[EntryRow]) -> bool:
        """Each name must be linked to the other group's first, so that no chain drifts."""
        first, second = self.of(link.entry), self.of(link.other)
        kinds = {kind_of(self._review.name(entry)[1]) for entry in link[:2]}
        lead = min(*first.members, *second.members)
        joining = second if lead in first.members else first
        return (
            len(kinds) == 1
            and not self._is_derivation(link)
            and not self._is_symbol(link)
            and not self._is_one_kind(link)
            and not self._is_code_beside_words(link)
            and shorts.isdisjoint(link[:2])
            and all((lead, entry) in self._linked for entry in joining.members)
            and not self._are_apart(first, second)
        )

    def _is_derivation(self, link: Link) -> bool:
        """`replica` and `replication` are two concepts, though they share a dictionary's sense."""
        sources = {source for source, _ in link.sources}
        if link.relation == RelationType.VARIANT:
            is_inferred = sources <= {"swapped word", "shared name"}
            return not sources.isdisjoint(_DERIVING) or (
                is_inferred and link.confidence < MIN_INFERRED
            )
        short, long = sorted((self._review.name(entry)[0] for entry in link[:2]), key=len)
        dropped = self._corpus.entries.facts["dropped_endings"]
        return sources == {"dictionary"} and adds_suffix(short, long, dropped)

    def _is_one_kind(self, link: Link) -> bool:
        """A dictionary's `data file` is no name of a `file` where few files are called so."""
        word, phrase = sorted(link[:2], key=lambda entry: len(self._review.name(entry)[0]))
        return (
            all(source == "dictionary" for source, _ in link.sources)
            and is_inside(*map(self._corpus.entries.base, (word, phrase)))
            and self._review.count(phrase) < MIN_FULL_NAME * self._review.count(word)
        )

    def _is_code_beside_words(self, link: Link) -> bool:
        """The identifier `dumpfile` is no name of a `dump file`, unless the text says so."""
        are_code = {self._corpus.entries.category(entry) == "code" for entry in link[:2]}
        return len(are_code) > 1 and link.relation == RelationType.VARIANT

    def _is_symbol(self, link: Link) -> bool:
        """Whether the short form is a formula's letter: `P` for price, `E0` for an equilibrium."""
        short, long = sorted((self._review.name(entry)[0] for entry in link[:2]), key=len)
        initials = "".join(word[0] for word in long.split())
        is_numbered = short[-1].isdigit() and short[:-1].lower() == initials.lower()
        return (len(short) == 1 and short.lower() != short.upper()) or is_numbered

    def _are_apart(self, first: Group, second: Group) -> bool:
        is_set_apart = not self._apart.isdisjoint(product(first.members, second.members))
        return is_set_apart or self._shape.is_broken_by_joining(first.preferred, second.preferred)

    def _join(self, entry: EntryRow, other: EntryRow, relation: RelationType) -> None:
        group, joining = self.of(entry), self.of(other)
        if group is not joining:
            group.members += joining.members
            group.names = {entry: relation, other: relation} | joining.names | group.names
            self._groups.update(dict.fromkeys(joining.members, group))

    def _add_abbreviations(self, to_long: list[Link]) -> None:
        """An abbreviation is a member of its commonest meaning, and only a name of the others."""
        placed = set[EntryRow]()
        for link in sorted(
            to_long, key=lambda a: (not a.is_accepted, -self._review.count(a.other))
        ):
            short, meaning = self.of(link.entry), self.of(link.other)
            if link.is_accepted or not self._are_apart(short, meaning):
                if link.entry not in placed:
                    self._join(link.other, link.entry, RelationType.SYNONYM)
                    placed.add(link.entry)
                self.of(link.other).names[link.entry] = RelationType.ABBREVIATION

    def _preferred(self, group: Group) -> EntryRow:
        """The name that the authors use most. `union` gains nothing by `labor union`."""
        review = self._review
        texts = {entry: f" {review.name(entry)[0].lower()} " for entry in group.members}

        def merit(entry: EntryRow) -> tuple[bool, float, int]:
            is_short = group.names.get(entry) == RelationType.ABBREVIATION
            longer = (o for o, text in texts.items() if texts[entry] in text != texts[entry])
            alone = review.count(entry) - max(map(review.count, longer), default=0)
            return entry in review.verdicts, alone / (LEAD_OF_SHORT if is_short else 1), -entry

        return max(group.members, key=merit)
