"""Which entries a search engine may take for each other."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum, auto
from itertools import permutations, product
from typing import NamedTuple

from lexkin.exports.search_usage import WordCompany
from lexkin_semantics.concepts.labels import Group, Groups
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import Link
from lexkin_semantics.store.ids import EntryRow
from lexkin_shared.linguistics.plain_forms import shared_prefix
from lexkin_shared.linguistics.tags import kind_of
from lexkin_shared.settings.choices import SAME_MEANING, RelationType

# Chosen by reading the files of PostgreSQL's manual and two textbooks, and on Cranfield and MED.
SURE = 0.85  # the confidence of a synonym or a derivation at full weight
ONE_SENSE = (
    0.91  # a dictionary's pair has this confidence only if its words have hardly another sense
)
SAME_TOPIC = 0.3  # the cosine that confirms a dictionary's synonyms
SAME_FAMILY = 0.2  # the cosine, or the cosine and the company together, that confirms a derivation
SAME_STEM, SAME_WORD, LEARNED_STEM = 3, 6, 7  # first letters that two words share
MAIN_MEANING = 0.8  # of the occurrences of an abbreviation's long forms


class Standing(Enum):
    ACCEPTED = auto()
    NAME = auto()  # a sure label of the same concept
    DERIVED = auto()  # a derivation that the corpus uses for the same things
    UNSURE = auto()


class Pair(NamedTuple):
    """A query that has the entry may also look for the other."""

    entry: EntryRow
    other: EntryRow
    standing: Standing
    is_short: bool = False  # one of the two is an abbreviation


def pairs(corpus: Corpus, groups: Groups, links: Iterable[Link]) -> Iterator[Pair]:
    """The labels of each concept, all that the user accepted, and the likely derivations."""
    usage = WordCompany(corpus)
    same = [link for link in links if link.relation in SAME_MEANING]
    within = {groups.of(link.entry): list[Link]() for link in same}
    meanings = defaultdict[EntryRow, list[Group]](list)  # by label
    for group in within:
        for label in _labels(group):
            meanings[label].append(group)
    spellings = {end: [end] for link in same for end in link[:2]}
    for link in same:
        if any(source == "spelling" for source, _ in link.sources):
            spellings[link.entry].append(link.other)
    for link in same:
        shared = [group for group in meanings[link.entry] if group in meanings[link.other]]
        for group in shared:
            within[group].append(link)
        if link.is_accepted:
            yield Pair(link.entry, link.other, Standing.ACCEPTED)
        elif not shared and link.relation == RelationType.VARIANT and link.confidence >= SURE:
            is_close = _is_close_derivation(corpus, usage, link)
            for entry, other in product(spellings[link.entry], spellings[link.other]):
                yield Pair(entry, other, Standing.DERIVED if is_close else Standing.UNSURE)
    for group, joining in within.items():
        accepted = _connected(link for link in joining if link.is_accepted)
        sure = _connected(link for link in joining if _is_sure(corpus, usage, link))
        main = {a for a in _labels(group) if _mostly_names(corpus, a, group, meanings[a])}
        for pair in permutations(_labels(group), 2):
            if pair in accepted:
                yield Pair(*pair, Standing.ACCEPTED)
            elif main.issuperset(pair) and _leads_further(corpus, usage, group, *pair):
                is_short = RelationType.ABBREVIATION in map(group.names.get, pair)
                yield Pair(*pair, Standing.NAME if pair in sure else Standing.UNSURE, is_short)


def _labels(group: Group) -> list[EntryRow]:
    return sorted({*group.members, *group.names})


def _connected(links: Iterable[Link]) -> set[tuple[EntryRow, ...]]:
    """The pairs that a path of these links joins."""
    reach: dict[EntryRow, set[EntryRow]] = {}
    for link in links:
        joined = reach.get(link.entry, {link.entry}) | reach.get(link.other, {link.other})
        reach |= dict.fromkeys(joined, joined)
    return {(entry, other) for entry, others in reach.items() for other in others}


def _mostly_names(corpus: Corpus, label: EntryRow, group: Group, meanings: list[Group]) -> bool:
    """False for an abbreviation that often stands for another concept."""

    def uses(meaning: Group) -> int:
        return sum(corpus.review.count(entry) for entry in meaning.members if entry != label)

    return uses(group) >= MAIN_MEANING * sum(map(uses, meanings))


def _leads_further(
    corpus: Corpus, usage: WordCompany, group: Group, entry: EntryRow, other: EntryRow
) -> bool:
    """A rule makes a fixed phrase of a long form, so its abbreviation must find more documents."""
    is_phrase = not corpus.review.name(entry)[0].isalnum()
    is_short = group.names.get(other) == RelationType.ABBREVIATION
    return not (is_phrase and is_short) or usage.stands_alone(other)


def _is_sure(corpus: Corpus, usage: WordCompany, link: Link) -> bool:
    """Whether a link between two labels deserves the full weight."""
    if link.is_accepted or link.relation != RelationType.SYNONYM:
        return True
    if link.confidence < SURE:
        return False
    if any(source != "dictionary" for source, _ in link.sources):
        return True
    if (cosine := usage.cosine(link.entry, link.other)) is not None:
        return cosine >= SAME_TOPIC
    # Nothing shows the sense of a rare word, so it must be all but a spelling of the other.
    return shared_prefix(*(corpus.review.name(end)[0].lower() for end in link[:2])) >= SAME_WORD


def _is_close_derivation(corpus: Corpus, usage: WordCompany, link: Link) -> bool:
    """`subscribe` and `subscription` mean the same in a manual. `apply` and `application` don't."""
    names = [corpus.review.name(end) for end in link[:2]]
    first, second = sorted(text.lower() for text, _ in names)
    kinds = {kind_of(upos) for _, upos in names}
    sources, stem = {source for source, _ in link.sources}, shared_prefix(first, second)
    if sources == {"chain"}:  # `legislation` and `legislature`
        return False
    cosine = usage.cosine(link.entry, link.other) or 0
    is_learned = stem >= LEARNED_STEM and kinds == {"NOUN", "ADJ"} and "dictionary" in sources
    if is_learned and link.confidence >= ONE_SENSE:
        return True  # so long a word, such as `neoplasm`, seldom has a second sense
    if stem < SAME_STEM:  # `heart` and `cardiac`
        return kinds == {"NOUN", "ADJ"} and cosine >= SAME_FAMILY
    if "VERB" in kinds and "derivation" not in sources:
        # An ending that no rule vouches for often names the doer or the tool, as in `pointer`.
        return "NOUN" in kinds and not second.startswith(first) and cosine >= SAME_FAMILY
    # A verb's noun drifts further than a noun's adjective, as `statement` has, so it needs more.
    evidence = cosine, usage.company(link.entry, link.other)
    return max(evidence) >= SAME_FAMILY or ("VERB" not in kinds and sum(evidence) >= SAME_FAMILY)
