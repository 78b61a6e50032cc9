"""Each step from counts to vectors, on counts that only that step gets right."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.space import unit
from lexkin_semantics.store.tree_files import write_trees
from lexkin_semantics.thesaurus import recipe, vectors
from lexkin_semantics.thesaurus.links import link_names
from lexkin_semantics.thesaurus.matrices import Counts, streams, window_counts
from lexkin_shared.payloads.chart import Texts

WORDS, SHARED = 120, 30  # the first half are nouns, and the rest verbs


def cosines(counts, twins=(), coordinated=()):
    keys = [f"w{n}|{'NOUN' if n < WORDS // 2 else 'VERB'}" for n in range(WORDS)]
    for noun, verb in twins:
        keys[verb] = f"w{noun}|VERB"
    coordination = np.zeros((WORDS, WORDS), np.float32)
    for pair in coordinated:
        coordination[pair] = coordination[pair[::-1]] = 50
    sizes = np.full(WORDS, 100)
    settings = recipe.Recipe.of(sizes, 10**6, Resources())
    found, _ = vectors.alike_vectors(
        Counts(sparse.csr_array(counts), np.arange(counts.shape[1])),
        sparse.csr_array(coordination),
        np.arange(WORDS) // (WORDS // 2),
        vectors.kinship(keys, sizes),
        replace(settings, contrast=recipe.Recipe.of(sizes, 10**8, Resources()).contrast),
    )
    return unit(found) @ found.T


@pytest.fixture
def counts():
    """Each word has two contexts of its own, and those that its part of speech shares."""
    own = np.repeat(np.eye(WORDS), 2, axis=1) * 5
    shared = np.repeat(np.repeat(np.eye(2), WORDS // 2, axis=0), SHARED, axis=1) * 20
    return np.hstack([own, shared]).astype(np.float32)


def test_centring_removes_what_all_nouns_share(counts):
    assert abs(cosines(counts)[0, 1:50]).max() < 0.1


def test_a_word_learns_from_its_kin_in_another_part_of_speech(counts):
    assert cosines(counts, twins=[(0, 100)])[0, 100] > cosines(counts)[0, 100] + 0.2


def test_contrast_moves_coordinated_words_apart(counts):
    counts[1] += counts[0]
    assert cosines(counts, coordinated=[(0, 1)])[0, 1] < cosines(counts)[0, 1] - 0.1


def test_a_passive_has_the_links_of_its_active():
    relations = ["nsubj:pass", "obl:agent", "obl"]
    ids, names = link_names(np.arange(3), relations, np.array([0, 1, 1]), ["", "by"])
    assert [names[at] for at in ids] == ["obj", "nsubj", "obl/by"]


@pytest.mark.parametrize("most", [60, 400, 10**6])
def test_window_counts_are_the_largest_exact_sums_in_any_order(most):
    random = np.random.default_rng(0)
    batches = [(random.zipf(1.3, 200) % 41 - 1).astype(np.int32) for _ in range(12)]
    exact = Counter()
    for words in batches:
        for distance in (1, 2, 3):
            for a, b in zip(words, words[distance:], strict=False):
                if a != b and min(a, b) >= 0:
                    exact[min(a, b), max(a, b)] += 4 - distance
    floor = [*sorted(exact.values(), reverse=True)[most // 2 :], 0][0]
    expected = {pair: count for pair, count in exact.items() if count > floor}
    for order in (batches, batches[::-1]):
        found = sparse.triu(window_counts(order.copy, 40, 3, most).matrix).todok()
        assert {pair: round(3 * count) for pair, count in found.items()} == expected


def test_no_window_joins_two_documents(pipeline, tmp_path):
    source = Texts(["a", "b"], ["Dogs bark.", "Cats sleep."], [0, 0])
    write_trees(tmp_path / "trees", pipeline.trees(pipeline.chart(source)))
    (words,) = streams([tmp_path / "trees"], ["dog|NOUN", "bark|VERB", "cat|NOUN"], 2)
    assert words.tolist() == [0, 1, -1, -1, 2, -1]


def test_the_words_past_the_cap_are_counted():
    found = recipe.Recipe.of(np.full(recipe.MAX_WORDS + 7, 99), 10**7, Resources(64 << 30))
    assert (found.words, found.left_out) == (recipe.MAX_WORDS, 7)
