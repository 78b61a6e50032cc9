"""The best synonyms or parents for terms."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import USER
from lexkin_semantics.suggestions.candidates import Candidate, Candidates
from lexkin_semantics.suggestions.confidence import confidence
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.reasons import reasons, said
from lexkin_semantics.suggestions.resources import Resources, bundled_resources
from lexkin_semantics.suggestions.results import Suggestion
from lexkin_semantics.suggestions.sources import Sources
from lexkin_semantics.suggestions.standing import Standing
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.settings.choices import RelationType

RELATIONS = (RelationType.SYNONYM, RelationType.BROADER)
# Unless the user gave the candidates: the least confidence, and that for a name whose words say
# that it is something else, as `tablespace directory` beside `tablespace`.
LEAST_LISTED, LEAST_AGAINST_WORDING = 0.015, 0.1


class Scored(NamedTuple):
    candidate: Candidate
    confidence: float


class Suggester:
    """It keeps what it has prepared of the corpus, and of the last scheme that it was given."""

    def __init__(self, corpus: Corpus, resources: Resources | None = None) -> None:
        corpus.entries.require()
        resources = resources or bundled_resources(corpus.entries.facts["language"])
        self.corpus, self.sources = corpus, Sources(corpus, resources)
        self.terms = Index(self.sources, self.sources.good_terms)
        self._prepared: tuple[Scheme, KnownTree] | None = None

    def suggest(
        self,
        scheme: Scheme,
        terms: Iterable[str],
        relation: str,
        candidates: Iterable[str] | None,
        top: int,
    ) -> list[Suggestion]:
        """Up to `top` for each term, the best first."""
        if relation.lower() not in RELATIONS:
            raise InputError(f"{relation!r} is not one of {', '.join(RELATIONS)}")
        if top < 1:
            raise InputError("top must be at least 1")
        if isinstance(candidates, str):
            raise InputError("candidates must be a list of names, not one text")
        tree, kind = self._tree_of(scheme), RelationType(relation.lower())
        given = None if candidates is None else [text for text in candidates if text.strip()]
        pool, found = Candidates(self.sources, tree, self.terms, given), list[Suggestion]()
        for text in dict.fromkeys(terms):
            term = self._name_of(text)
            listed = self._listed(pool, Standing(scheme, tree, term, kind), term, kind, top)
            for candidate, sure in sorted(islice(listed, top), key=lambda s: -s.confidence):
                known = None if candidate.concept is None else tree.concepts[candidate.concept]
                other, id_ = candidate.name.text, known.id if known else None
                if known and known.labels and given is None and kind == RelationType.BROADER:
                    other = known.labels[0]
                if sure == 1:
                    evidence = [said(USER, "you have accepted it")]
                else:
                    evidence = reasons(self.sources, term, kind, candidate)
                found.append(Suggestion(text, kind.value, other, round(sure, 3), evidence, id_))
        return found

    def _tree_of(self, scheme: Scheme) -> KnownTree:
        prepared = self._prepared
        if prepared is None or prepared[0] is not scheme:
            earlier = prepared[1] if prepared else None
            prepared = self._prepared = scheme, KnownTree(self.sources, scheme.known(), earlier)
        return prepared[1]

    def _name_of(self, text: str) -> Name:
        """A term as the user wrote it: in any inflection, and perhaps with its part of speech."""
        written, upos = split_key(" ".join(text.split()))
        if not written:
            raise InputError("a term is empty")
        name = self.sources.names.of(written)
        if name.entries and upos is None:
            return name
        entries = self.corpus.resolver.exact(f"{written}|{upos}" if upos else written)
        return self.sources.names.of_entry(entries[0]) if entries else name._replace(entries=())

    def _listed(
        self, pool: Candidates, standing: Standing, term: Name, relation: RelationType, top: int
    ) -> Iterator[Scored]:
        """What the concept has already comes first, so that it is listed however it scores."""
        weights = self.sources.resources.regression(relation)
        had = [*map(self.sources.names.of, standing.had())]
        had_keys = {name.key for name in had}

        def scored(candidate: Candidate) -> Scored:
            if standing.is_accepted(candidate):
                return Scored(candidate, 1.0)
            return Scored(candidate, confidence(candidate.features, relation, weights))

        def rank(found: Scored) -> tuple[bool, bool, float]:
            return found.confidence < 1, found.candidate.name.key not in had_keys, -found.confidence

        seen = set[object]()
        for found in sorted(map(scored, pool.shortlist(term, relation, 2 * top, had)), key=rank):
            candidate, marks = found.candidate, set[object]([found.candidate.name.key])
            is_had = found.confidence == 1 or candidate.name.key in had_keys
            if not (pool.are_given or is_had or _is_worth_asking(standing, relation, found)):
                continue
            is_own_name = is_had and relation == RelationType.SYNONYM
            if not (pool.are_given or is_own_name or candidate.concept is None):
                marks.add(candidate.concept)  # it is listed once, whatever its names
            if seen.isdisjoint(marks) and standing.allows(candidate):
                seen |= marks
                yield found


def _is_worth_asking(standing: Standing, relation: RelationType, found: Scored) -> bool:
    features = found.candidate.features
    against = ["X modifies in Y", "link: opposite", "dictionary: opposite"]
    against.append("same head" if relation == RelationType.BROADER else "Y modifies in X")
    least = LEAST_AGAINST_WORDING if any(map(features.get, against)) else LEAST_LISTED
    return not (
        found.confidence < least
        or len(found.candidate.name.text) == 1  # a formula's letter is no name
        or features.get("parts of speech differ")
        or standing.is_implied(found.candidate)
    )
