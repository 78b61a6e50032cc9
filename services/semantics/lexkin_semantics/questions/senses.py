"""A word's senses in the corpus, with no dictionary.

Its neighbours are clustered by topic, and each cluster seeds a sense. Naive Bayes and EM then sort
the word's occurrences by their contexts, and senses that turn out rare or alike are given up.
"""

from dataclasses import dataclass

import duckdb
import numpy as np
import pyarrow
from scipy import sparse, special
from scipy.cluster import hierarchy

from lexkin_semantics.questions.concordance import Columns, plain_examples
from lexkin_semantics.questions.corpus import Corpus
from lexkin_semantics.questions.relation_names import is_sketched
from lexkin_semantics.questions.results import Neighbour, Sense
from lexkin_semantics.questions.similarity import similar
from lexkin_semantics.store.database import files
from lexkin_semantics.store.space import NEAR, context_code, context_parts, unit
from lexkin_semantics.thesaurus.links import INVERSE, SYMMETRIC
from lexkin_shared.arrays.columns import Floats, Ints

MAX_OCCURRENCES, MIN_OCCURRENCES = 3000, 8  # that are read; of one sense
MIN_SHARE = 0.04
NEIGHBOURS, SEEDS, MIN_SEED = 150, 8, 3
NEARBY = 0.3  # what another word of the sentence counts, beside a dependency
PASSES, SMOOTHING, SEED_SHARPNESS = 8, 0.2, 12.0
SAME = 0.55  # the cosine of two senses' topics, from which they are one
SURE = 0.8


@dataclass(frozen=True)
class _Occurrences:
    places: Columns  # their rows in the concordance's index
    contexts: Ints  # codes
    counts: sparse.csr_array  # (occurrences, contexts)


def senses(corpus: Corpus, text: str, top: int) -> list[Sense]:
    """The commonest first. A word with too little evidence has one."""
    word, space = corpus.find(text), corpus.space(related=True)
    found, neighbours = _occurrences(corpus, word), _neighbours(corpus, word)
    near = space.vectors[space.rows[[number for number, _ in neighbours]]]
    collocates = found.contexts & 0xFFFFFFFF
    rarity = np.log(corpus.finished.words / corpus.frequencies[collocates]) * (
        collocates < len(space.rows)
    )
    vectors = space.vectors[space.rows[np.minimum(collocates, len(space.rows) - 1)]]
    topics = unit(found.counts @ (vectors * rarity[:, None].astype(np.float32)))
    shares = _sorted(found.counts, topics, _seeds(near))
    shares = shares[:, np.argsort(-shares.sum(axis=0), kind="stable")]

    fit = near @ unit(shares.T @ topics).T
    is_shown = np.array([_is_telling(corpus, code) for code in found.contexts.tolist()], np.bool_)
    counts = (found.counts >= 1).T @ shares * (corpus.frequencies[word] / len(shares))
    listed = []
    for sense, share in enumerate(shares.T):
        own = np.flatnonzero(fit.argmax(axis=1) == sense)[:top]
        count, total = counts[:, sense], counts.sum(axis=1)
        merit = is_shown * np.sqrt(count) * (count / (total + 1)) ** 2 * (rarity + 1)
        best = [
            row for row in np.argsort(-merit, kind="stable")[:top].tolist() if merit[row] > 0.01
        ]
        order = np.lexsort(
            (-found.places["quality"] - 40 * (topics @ unit(share @ topics)), share < SURE)
        )
        listed.append(
            Sense(
                number=sense + 1,
                share=round(float(share.mean()), 3),
                neighbours=[neighbours[row][1] for row in own.tolist()],
                contexts=[
                    corpus.context(int(found.contexts[i]), count[i], total[i] - count[i])
                    for i in best
                ],
                examples=plain_examples(corpus, found.places, order[:top]),
            )
        )
    return listed


def _occurrences(corpus: Corpus, word: int) -> _Occurrences:
    """An even sample of them, each with its links and the other words of its sentence."""
    uses = corpus.uses.rows(word)
    step = len(uses["word"]) // MAX_OCCURRENCES + 1
    places = {name: column[::step] for name, column in uses.items()}
    own = pyarrow.table({name: places[name] for name in ("batch", "sentence", "word_at")})
    with duckdb.connect() as database:
        database.register("own", own.append_column("n", [np.arange(len(own))]))
        others = database.execute(
            f"""SELECT n, word, relation, head = $1 AND head_at = own.word_at AS is_dependent
            FROM {files([corpus.table("uses")])} JOIN own USING (batch, sentence)
            WHERE word <> $1 ORDER BY ALL""",
            [word],
        ).fetchnumpy()
    ids = {name: index for index, name in enumerate(corpus.relations)}
    upward = np.array([ids.get(n if n == SYMMETRIC else INVERSE + n, NEAR) for n in ids], np.int64)
    below, above = np.asarray(others["is_dependent"]), np.flatnonzero(places["head"] >= 0)
    rows, collocates = np.asarray(others["n"]), np.asarray(others["word"])
    content = collocates < corpus.content_words
    parts = (
        (rows[below], context_code(np.asarray(others["relation"])[below], collocates[below]), 1.0),
        (above, context_code(upward[places["relation"][above]], places["head"][above]), 1.0),
        (rows[content], context_code(np.full(content.sum(), NEAR), collocates[content]), NEARBY),
    )
    contexts, column = np.unique(
        np.concatenate([codes for _, codes, _ in parts]), return_inverse=True
    )
    weights = np.concatenate(
        [np.full(len(codes), weight, np.float32) for _, codes, weight in parts]
    )
    row = np.concatenate([own_rows for own_rows, _, _ in parts])
    counts = sparse.csr_array((weights, (row, column)), (len(own), len(contexts)))
    return _Occurrences(places, contexts, counts)


def _neighbours(corpus: Corpus, word: int) -> list[tuple[int, Neighbour]]:
    """Words that are alike and words of its topics, in turn, with their ids."""
    size, own = len(corpus.space(related=True).rows), corpus.word(word)
    ranked = []
    for related in (False, True):
        if word < min(size, len(corpus.space(related).rows)):
            rarest = min(own.count // 40, 50)
            near = similar(corpus, own.key, NEIGHBOURS, related, min_count=rarest, contexts=0)
            ranked += [(rank, related, n) for rank, n in enumerate(near) if n.score > 0]
    found: dict[str, tuple[int, Neighbour]] = {}
    for _, _, neighbour in sorted(ranked, key=lambda item: item[:2]):
        number = corpus.readings(neighbour.key)[0]
        if number < size and neighbour.lemma.lower() != own.lemma.lower():
            found.setdefault(neighbour.lemma.lower(), (number, neighbour))
    return list(found.values())


def _seeds(near: Floats) -> Floats:
    """The centres of the neighbours' clusters."""
    if len(near) < 2 * MIN_SEED:
        return near[:0]
    labels = hierarchy.fcluster(hierarchy.linkage(near, "ward"), SEEDS, "maxclust")
    large = np.flatnonzero(np.bincount(labels) >= MIN_SEED)
    return unit((labels == large[:, None]).astype(np.float32) @ near)


def _sorted(counts: sparse.csr_array, topics: Floats, seeds: Floats) -> Floats:
    """(occurrences, senses): each occurrence's probabilities."""
    while len(seeds) > 1:
        shares = _expectation_maximisation(counts, SEED_SHARPNESS * topics @ seeds.T)
        sizes, own = shares.sum(axis=0), unit(shares.T @ topics)
        # What all the word's occurrences have in common does not make two senses alike.
        apart = unit(own - 0.5 * topics.mean(axis=0))
        likeness = np.triu(apart @ apart.T, 1)
        first, second = np.unravel_index(likeness.argmax(), likeness.shape)
        if sizes.min() < max(MIN_OCCURRENCES, MIN_SHARE * len(shares)):
            seeds = np.delete(seeds, sizes.argmin(), axis=0)
        elif likeness[first, second] > SAME:
            seeds[first] = unit(sizes[first] * seeds[first] + sizes[second] * seeds[second])
            seeds = np.delete(seeds, second, axis=0)
        else:
            return shares
    return np.ones((len(topics), 1))


def _expectation_maximisation(counts: sparse.csr_array, prior: Floats) -> Floats:
    """Naive Bayes. An occurrence is left out of its own counts, or it would never change sense."""
    entries = counts.tocoo()
    by_row = sparse.csr_array(
        (entries.data, (entries.row, np.arange(entries.nnz))), (len(prior), entries.nnz)
    )
    usual = counts.sum(axis=0) / max(counts.sum(), 1)
    shares = special.softmax(prior, axis=1)
    for _ in range(PASSES):
        seen = counts.T @ shares
        others = np.maximum(seen[entries.col] - entries.data[:, None] * shares[entries.row], 0)
        spread = SMOOTHING * counts.shape[1]
        likelihood = (others + spread * usual[entries.col, None]) / (seen.sum(axis=0) + spread)
        scores = prior + by_row @ np.log(likelihood) + np.log(shares.mean(axis=0) + 1e-9)
        shares = special.softmax(scores, axis=1)
    return np.asarray(shares)


def _is_telling(corpus: Corpus, code: int) -> bool:
    relation, collocate = context_parts(code)
    return (
        relation != NEAR
        and collocate < corpus.content_words
        and is_sketched(corpus.relations[relation])
    )
