"""The nodes of the forest: each word's analyses that are still in play, with their scores."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np

from lexkin_parser.network.features import LEMMA_CASES, lemma_case, lemma_rule
from lexkin_parser.network.layers import Layers
from lexkin_parser.network.scoring import NEGLIGIBLE, Scoring
from lexkin_parser.network.vocabulary import UNKNOWN, category_of
from lexkin_shared.arrays.columns import Flags, Floats, Ints, grouped, offsets_of, owners
from lexkin_shared.arrays.kernels import inner, kernel
from lexkin_shared.payloads.chart import Analyses

MAX_NODES = 4  # of one word
TAG_BEAM = 0.35  # of the full beam: a rival analysis multiplies the arcs, and seldom wins
_UNKNOWN, _FLOOR = -16.0, -30.0  # the log-odds of a category that the network lacks; the lowest
_BLOCK = 256  # words scored at once, so that their scores stay in the processor's cache
_LEMMA_SLACK = 3.0  # how far the lemma's score may lift an analysis from outside the beam


@dataclass(frozen=True)
class Nodes:
    word_nodes: Ints  # offsets
    lemma: Ints  # into `Analyses.lemmas`
    tag: Ints
    score: Floats
    tags: list[str]


class Tagger:
    """Chooses each word's analyses.

    Morph offers lemmas and categories. The network weighs them, and completes the features.
    """

    def __init__(self, layers: Layers) -> None:
        self._layers = layers
        self._tag_category, self._categories = layers.vocabulary.categories
        self._category_tags = offsets_of(np.bincount(self._tag_category))
        self._is_slip = _slips(layers.vocabulary.tags)
        self._is_name = np.array([tag.startswith("PROPN") for tag in layers.vocabulary.tags])
        self._lemma_classes = lru_cache(maxsize=200_000)(self._classify_lemma)
        self._matched = lru_cache(maxsize=4)(self._match)

    def nodes(self, analyses: Analyses, types: Ints, vectors: Floats, scoring: Scoring) -> Nodes:
        """Score each word's analyses, and keep those within the beam.

        `types` and `vectors` have one row for each word.
        """
        category, fits, is_slip = self._matched(tuple(analyses.tags))
        beam = TAG_BEAM * scoring.beam / scoring.tag
        shortlist = partial(
            _shortlist,
            tag_category=self._tag_category,
            category_tags=self._category_tags,
            given_tag=analyses.tag,
            weight=_priors(analyses, category, scoring),
            given_category=category,
            fits=fits,
            given_slip=is_slip,
            is_slip=self._is_slip,
            beam=beam + _LEMMA_SLACK,
            misfit=scoring.wrong_features,
            anything=np.ones(len(self._is_slip), np.bool_),
            nothing=np.zeros(len(self._is_slip), np.bool_),
        )
        unoffered = np.where(analyses.word_listed, np.inf, scoring.unoffered * scoring.morph)
        bias = self._layers.tag.bias + np.float32(scoring.name_bias) * self._is_name
        scorer, blocks = replace(self._layers.tag, bias=bias), []
        for first in range(0, len(types), _BLOCK):
            block_types = types[first : first + _BLOCK]
            starts, stops = (analyses.word_analyses[block_types + end] for end in (0, 1))
            room = (stops - starts).sum() + len(starts)
            rows, scores = np.empty((3, room), np.int32), np.empty((2, room), np.float32)
            count = shortlist(
                rows=rows,
                scores=scores[0],
                analysis_scores=scores[1],
                log_odds=scorer(vectors[first : first + _BLOCK]),
                starts=starts,
                stops=stops,
                unoffered=unoffered[block_types],
            )
            blocks.append((rows[0, :count] + first, *rows[1:, :count], scores[0, :count]))
        word, analysis, tag, score = map(np.concatenate, zip(*blocks, strict=True))
        lemma = analyses.lemma[analysis]
        is_other = lemma != lemma[offsets_of(np.bincount(word))[word]]
        rivals = np.flatnonzero(np.bincount(word, is_other)[word])
        pairs = types[word[rivals]].astype(np.int64) * len(analyses.lemmas) + lemma[rivals]
        ending, case = self._lemma_scores(analyses, pairs, word[rivals], vectors)
        score[rivals] += scoring.lemma * (scoring.lemma_ending * ending + case)

        order = np.lexsort((-score, word))
        firsts = offsets_of(np.bincount(word))[word]
        relative = score[order] - score[order][firsts]
        kept = (relative > -beam) & (np.arange(len(word)) - firsts < MAX_NODES)
        total = np.log(np.bincount(word[kept], np.exp(relative[kept])))
        return Nodes(
            word_nodes=offsets_of(np.bincount(word[kept])),
            lemma=lemma[order[kept]],
            tag=tag[order[kept]],
            score=scoring.tag * (relative[kept] - total[word[kept]]),
            tags=[*self._layers.vocabulary.tags, *analyses.tags],
        )

    def _lemma_scores(
        self, analyses: Analyses, pairs: Ints, words: Ints, vectors: Floats
    ) -> tuple[Floats, Floats]:
        """What the network thinks of each lemma's ending, and of its capitals."""
        distinct, pair = np.unique(pairs, return_inverse=True)
        forms, lemmas = (ids.tolist() for ids in np.divmod(distinct, len(analyses.lemmas)))
        classes = [
            self._lemma_classes(analyses.word_form[form], analyses.lemmas[lemma])
            for form, lemma in zip(forms, lemmas, strict=True)
        ]
        rule, case = np.array(classes, np.int32).reshape(-1, 2)[pair].T
        needed, row = np.unique(words, return_inverse=True)
        scores = self._layers.lemma(vectors[needed])
        return scores[row, rule], scores[row, case - LEMMA_CASES]

    def _classify_lemma(self, form: str, lemma: str) -> tuple[int, int]:
        rule = self._layers.vocabulary.rule_ids.get(lemma_rule(form, lemma), UNKNOWN)
        return rule, lemma_case(lemma)

    def _match(self, tags: tuple[str, ...]) -> tuple[Ints, Flags, Flags]:
        """For each of morph's tags: its category or -1, the full tags that fit, and `_slips`."""
        ids = {category: index for index, category in enumerate(self._categories)}
        full = [{*tag.split("\t")[2].split("|"), "_"} for tag in self._layers.vocabulary.tags]
        given = [set(tag.split("\t")[2].split("|")) for tag in tags]
        fits = np.array([[features <= other for other in full] for features in given], np.bool_)
        category = np.array([ids.get(category_of(tag), -1) for tag in tags], np.int32)
        return category, fits, _slips(tags)


def _slips(tags: Iterable[str]) -> Flags:
    """The tags that call a word misspelt. Only morph can tell that, since it knows the words."""
    return np.array(["Typo=Yes" in tag for tag in tags], np.bool_)


def _priors(analyses: Analyses, category: Ints, scoring: Scoring) -> Floats:
    """By analysis: morph's weight, scaled for the parser.

    The network knows more of categories than morph does, but morph knows the stems.
    """
    group = owners(analyses.word_analyses).astype(np.int64) << 16 | category[analyses.tag] + 1
    _, first, member = grouped(group)
    best = analyses.weight[first][member]
    return (scoring.morph * best + scoring.stem * (analyses.weight - best)).astype(np.float32)


@inner
def _complete(
    log_odds: Floats, start: int, stop: int, fits: Flags, barred: Flags, misfit: float
) -> int:
    """The likeliest of the full tags `start:stop`, or -1 if none of them fits."""
    best, best_score, any_fits = start, -np.inf, False
    for tag in range(start, stop):
        if not barred[tag]:
            any_fits |= fits[tag]
            score = log_odds[tag] - (0.0 if fits[tag] else misfit)
            if score > best_score:
                best, best_score = tag, score
    return best if any_fits else -1


@inner
def _summed(log_odds: Floats, start: int, stop: int) -> float:
    """The log of the summed odds of the tags `start:stop`."""
    top = log_odds[start]
    if stop - start == 1:
        return float(top)
    for tag in range(start, stop):
        top = max(top, log_odds[tag])
    total = np.float32(0)
    for tag in range(start, stop):
        if log_odds[tag] > top - NEGLIGIBLE:
            total += np.exp(log_odds[tag] - top)
    return float(top + np.log(total))


@kernel
def _shortlist(
    rows: Ints,
    scores: Floats,
    analysis_scores: Floats,
    log_odds: Floats,
    tag_category: Ints,
    category_tags: Ints,
    starts: Ints,
    stops: Ints,
    given_tag: Ints,
    weight: Floats,
    given_category: Ints,
    fits: Flags,
    given_slip: Flags,
    is_slip: Flags,
    beam: float,
    misfit: float,
    unoffered: Floats,
    anything: Flags,
    nothing: Flags,
) -> int:
    """Write the analyses within the beam, as `rows` of word, analysis and tag, and as `scores`.

    Return their number. `analysis_scores` is room to work in.

    `log_odds` is (words, full tags); a word's analyses are `starts:stops`. A tag past the full ones
    is morph's own. The network's favourite category is added at the cost `unoffered`, by word.
    """
    words, full = log_odds.shape
    count = 0
    for word in range(words):
        said, likeliest = log_odds[word], 0
        top = said[0]
        for tag in range(full):
            if said[tag] > top:
                likeliest, top = tag, said[tag]
        favourite, best, offered = tag_category[likeliest], -np.inf, False
        for analysis in range(starts[word], stops[word]):
            category, mass = given_category[given_tag[analysis]], _UNKNOWN
            if category >= 0:
                mass = _summed(said, category_tags[category], category_tags[category + 1]) - top
            analysis_scores[analysis - starts[word]] = max(mass, _FLOOR) + weight[analysis]
            best = max(best, analysis_scores[analysis - starts[word]])
            offered |= category == favourite
        for analysis in range(starts[word], stops[word]):
            if analysis_scores[analysis - starts[word]] >= best - beam:
                given, category, tag = given_tag[analysis], given_category[given_tag[analysis]], -1
                if category >= 0:
                    start, stop = category_tags[category], category_tags[category + 1]
                    barred = nothing if given_slip[given] else is_slip
                    tag = _complete(said, start, stop, fits[given], barred, misfit)
                rows[0, count], rows[1, count] = word, analysis
                rows[2, count] = tag if tag >= 0 else full + given
                scores[count] = analysis_scores[analysis - starts[word]]
                count += 1
        if not offered and unoffered[word] < np.inf:
            start, stop = category_tags[favourite], category_tags[favourite + 1]
            rows[0, count], rows[1, count] = word, starts[word]
            rows[2, count] = _complete(said, start, stop, anything, is_slip, misfit)
            scores[count] = _summed(said, start, stop) - top - unoffered[word]
            count += rows[2, count] >= 0
    return count
