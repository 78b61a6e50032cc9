"""The best synonyms or parents for terms."""

from collections.abc import Iterable

from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.decisions.review import USER
from lexkin_semantics.suggestions.candidates import Candidate, Candidates
from lexkin_semantics.suggestions.index import Index
from lexkin_semantics.suggestions.known_tree import KnownTree
from lexkin_semantics.suggestions.names import Name
from lexkin_semantics.suggestions.pairs import probability
from lexkin_semantics.suggestions.reasons import reasons, said
from lexkin_semantics.suggestions.resources import Resources, bundled_resources
from lexkin_semantics.suggestions.results import Suggestion
from lexkin_semantics.suggestions.sources import Sources
from lexkin_semantics.suggestions.standing import Standing
from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.tags import split_key
from lexkin_shared.settings.choices import RelationType

RELATIONS = (RelationType.SYNONYM, RelationType.BROADER)
MOST_SURE = 0.99  # of anything that the user has not said


class Suggester:
    """It keeps what it has prepared of the corpus, and of the last scheme that it was given."""

    def __init__(self, corpus: Corpus, resources: Resources | None = None) -> None:
        corpus.entries.require()
        self.corpus = corpus
        self.sources = Sources(
            corpus, resources or bundled_resources(corpus.entries.facts["language"])
        )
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
        if (prepared := self._prepared) is None or prepared[0] is not scheme:
            prepared = self._prepared = (
                scheme,
                KnownTree(self.sources, getattr(scheme, "known", list)()),
            )
        tree, kind = prepared[1], RelationType(relation.lower())
        given = None if candidates is None else [text for text in candidates if text.strip()]
        pool, found = Candidates(self.sources, tree, self.terms, given), list[Suggestion]()
        for text in dict.fromkeys(terms):
            term = self.name_of(text)
            standing = Standing(scheme, tree, term, kind)
            for confidence, best in self._best(pool, standing, term, kind, top):
                evidence = (
                    reasons(self.sources, term, kind, best)
                    if confidence < 1
                    else [said(USER, "accepted")]
                )
                id_ = None if best.concept is None else tree.concepts[best.concept].id
                other = best.name.text
                if id_ and given is None and kind == RelationType.BROADER:
                    other = tree.concepts[best.concept].labels[0]
                found.append(
                    Suggestion(text, kind.value, other, round(confidence, 3), evidence, id_)
                )
        return found

    def name_of(self, text: str) -> Name:
        """A term as the user wrote it: in any inflection, and perhaps with its part of speech."""
        written, upos = split_key(text.strip())
        if not written:
            raise InputError("a term is empty")
        name, names = self.sources.names.of(written), self.sources.names
        if name.entries and upos is None:
            return name
        entries = self.corpus.resolver.exact(text.strip())
        return names.of_entry(entries[0]) if entries else name._replace(entries=())

    def _best(
        self, pool: Candidates, standing: Standing, term: Name, relation: RelationType, top: int
    ) -> list[tuple[float, Candidate]]:
        weights = self.sources.resources.regression(relation)
        proposed = [self.sources.names.of_entry(entry) for entry in standing.proposed()]
        keys = {name.key for name in proposed}

        def confidence(candidate: Candidate) -> float:
            if standing.is_accepted(candidate):
                return 1.0
            return min(probability(candidate.features, weights), MOST_SURE)

        scored = [(confidence(c), c) for c in pool.shortlist(term, relation, 2 * top, proposed)]
        # What the concept has already is listed, however it scores.
        scored.sort(key=lambda pair: (pair[0] < 1, pair[1].name.key not in keys, -pair[0]))
        chosen, seen = list[tuple[float, Candidate]](), set[object]()
        for score, candidate in scored:
            is_own_label = score == 1 and relation == RelationType.SYNONYM
            is_by_name = pool.are_given or is_own_label or candidate.concept is None
            marks = {candidate.name.key} if is_by_name else {candidate.name.key, candidate.concept}
            is_wanted = pool.are_given or self._is_worth_asking(standing, candidate)
            if (
                len(chosen) < top
                and seen.isdisjoint(marks)
                and is_wanted
                and standing.allows(candidate)
            ):
                seen |= marks
                chosen.append((score, candidate))
        return sorted(chosen, key=lambda pair: -pair[0])

    def _is_worth_asking(self, standing: Standing, candidate: Candidate) -> bool:
        is_other_kind = (
            candidate.features.get("parts of speech differ") and candidate.concept is None
        )
        return not (standing.is_implied(candidate) or is_other_kind)
