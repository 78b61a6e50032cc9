"""Why a name is suggested, in words that a terminologist can read."""

from collections.abc import Iterator

from lexkin_semantics.entries.statements import stated_example, statements_between
from lexkin_semantics.neighbours.similarity import shared_contexts
from lexkin_semantics.results import Evidence
from lexkin_semantics.suggestions.candidates import Candidate
from lexkin_semantics.suggestions.findings import CLASSING, NAMING
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.pairs import rest_of
from lexkin_semantics.suggestions.sources import Sources
from lexkin_shared.settings.choices import SAME_MEANING, RelationType

# The cosines from which nearness is worth a mention, and from which it is called close.
NEAR_MEANING, CLOSE_MEANING, NEAR_USE = 0.35, 0.6, 0.3
SHOWN = 3  # neighbours, and shared contexts
WEAKEST_VOTE = 0.25  # of the strongest, for a neighbour to be named
_SOURCES_OF_LINKS = ("head", "dictionary", "pattern", "gloss")  # told by the features instead


def said(source: str, detail: str) -> Evidence:
    return Evidence(source, detail, [], [], [])


def reasons(
    sources: Sources, term: Name, relation: RelationType, candidate: Candidate
) -> list[Evidence]:
    """The plainest first. There is always one."""
    is_broader = relation == RelationType.BROADER
    by_relation = _of_parent if is_broader else _of_synonym
    found = [
        *_of_sentences(sources, term, candidate, is_broader),
        *by_relation(sources, term, candidate),
        *_of_nearness(sources, term, candidate),
    ]
    return found or [
        said("meaning", "it is among the nearest in meaning and in use, though not close")
    ]


def _of_sentences(
    sources: Sources, term: Name, candidate: Candidate, is_broader: bool
) -> Iterator[Evidence]:
    """The words between the two, in the best sentence that seems to state the relation."""
    corpus, others = sources.corpus, candidate.name.entries
    stating = {"classes"} if is_broader else {"named", "link: abbreviation"}
    if stating.isdisjoint(candidate.features):
        return
    kinds = CLASSING if is_broader else (*NAMING, RelationType.ABBREVIATION)
    is_linked = any(name.startswith("link: ") for name in candidate.features)
    for row in statements_between(corpus, term.entries[0], others, kinds):
        is_of_pair = row["y"] in others or (row["x"] in others and not is_broader)
        # A pattern of commas or brackets alone says little, unless it was weighed and believed.
        has_words = any(map(str.islower, row.get("pattern", "")))
        if is_of_pair and (is_linked or has_words):
            example = stated_example(corpus, row, term.entries[0])
            parts = example.parts()
            marked = [at for at, (_, is_marked) in enumerate(parts) if is_marked]
            words = " ".join("".join(text for text, _ in parts[marked[0] : marked[-1] + 1]).split())
            words += ")" * (words.count("(") - words.count(")"))
            yield Evidence(
                "pattern", f"a sentence has “{words}”", [example.document], [example], []
            )
            return


def _of_synonym(sources: Sources, term: Name, candidate: Candidate) -> Iterator[Evidence]:
    features, other, meanings = candidate.features, candidate.name, sources.meanings
    links = sources.findings.of(term.entries).links
    for link in (link for entry in other.entries for link in links.get(entry, ())):
        for source, detail in link.sources if link.relation in SAME_MEANING else ():
            if source not in _SOURCES_OF_LINKS and link.relation != RelationType.ABBREVIATION:
                yield said(source, f"the corpus has them as {link.relation}s: {detail}")
    if features.get("dictionary: a shared sense"):
        shared = next(s for s in meanings.of(term).synsets if s in meanings.of(other).synsets)
        yield said("dictionary", f"both can mean “{meanings.definition(shared)}”")
    if features["initials"]:
        yield said("wording", "one has the other’s initials")
    elif features["same words"]:
        yield said("wording", "the two have the same words")
    elif features["same stems"]:
        yield said("wording", "their words have the same stems")
    elif features["a shared word"]:
        ours, theirs = rest_of(term, other), rest_of(other, term)
        words = " and ".join(f"“{rest}”" for rest in (ours, theirs) if rest)
        alike = ", which can be synonyms" if features.get("differing word: synonym") else ""
        if words:
            yield said("wording", f"they share words, and differ in {words}{alike}")


def _of_parent(sources: Sources, term: Name, candidate: Candidate) -> Iterator[Evidence]:
    features, other = candidate.features, candidate.name.text
    if features["Y ends X"]:
        yield said("head", f"by its name, {term.text} is a kind of {other}")
    elif features["Y ends X's head"]:
        yield said("ending", f"the word {term.head} ends in {other}")
    elif features["Y modifies in X"]:
        yield said("wording", f"the name {term.text} has {other} in it")
    if features.get("genus"):
        yield said("definition", f"a definition of {term.text} names it as the class")
    elif features.get("head of a class") and not features.get("classes"):
        yield said("definition", f"a sentence puts {term.text} under a kind of {other}")
    meaning = sources.meanings.of(term)
    if features.get("dictionary: kind of Y"):
        word = term.text if meaning.is_whole else term.head
        yield said("dictionary", f"the dictionary has {word} as a kind of {other}")
    elif features.get("dictionary: Y in the definition"):
        definition = sources.meanings.definition(next(iter(meaning.synsets)))
        yield said("dictionary", f"the dictionary defines {term.text} as “{definition}”")
    least = WEAKEST_VOTE * max((vote.weight for vote in candidate.votes), default=0)
    votes = [vote for vote in candidate.votes if vote.weight >= least][:SHOWN]
    if votes:
        *first, last = (vote.neighbour for vote in votes)
        if first:
            detail = f"its neighbours {', '.join(first)} and {last} are kinds of {other}"
        else:
            detail = f"its neighbour {last} is a kind of {other}"
        yield said("neighbours", detail)


def _of_nearness(sources: Sources, term: Name, candidate: Candidate) -> Iterator[Evidence]:
    features, corpus, names = candidate.features, sources.corpus, (term, candidate.name)
    if features["meaning"] >= NEAR_MEANING and not sources.resources.vectors:
        yield said("wording", "the two are spelt alike")
    elif features["meaning"] >= NEAR_MEANING:
        degree = "close" if features["meaning"] >= CLOSE_MEANING else "related"
        yield said("meaning", f"their meanings are {degree} in the general language")
    if features["alike"] >= NEAR_USE and all(map(sources.spaces.has_own, names)):
        first, second = (corpus.entries.word(name.entries[0]) for name in names)
        if contexts := shared_contexts(corpus, first, second, SHOWN):
            phrases = ", ".join(dict.fromkeys(context.phrase for context in contexts))
            yield Evidence("contexts", f"the corpus uses both in: {phrases}", [], [], contexts)
