"""Each step from counts to vectors, on counts that only that step gets right."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from scipy import sparse

from lexkin_semantics.store import contexts
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.space import unit
from lexkin_semantics.vectors import matrices, recipe, spaces, strongest, windows
from lexkin_semantics.vectors.folding import folded_in
from lexkin_semantics.vectors.matrices import Counts
from lexkin_semantics.words.links import link_names
from lexkin_shared.arrays.columns import offsets_of
from lexkin_shared.linguistics.tags import CONTENT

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
    found, _ = spaces.alike_vectors(
        Counts(sparse.csr_array(counts), np.arange(counts.shape[1])),
        sparse.csr_array(coordination),
        np.repeat([CONTENT.index("NOUN"), CONTENT.index("VERB")], WORDS // 2),
        spaces.kinship(keys, sizes),
        replace(settings, contrast=recipe.Recipe.of(sizes, 10**8, Resources()).contrast),
    )
    return unit(found) @ found.T


@pytest.fixture
def counts():
    """Each word has two contexts of its own, and those that its part of speech shares."""
    private = np.repeat(np.eye(WORDS), 2, axis=1) * 5
    shared = np.repeat(np.repeat(np.eye(2), WORDS // 2, axis=0), SHARED, axis=1) * 20
    return np.hstack([private, shared]).astype(np.float32)


def test_centring_removes_what_all_nouns_share(counts):
    assert abs(cosines(counts)[0, 1:50]).max() < 0.1


def test_a_word_learns_from_its_kin_in_another_part_of_speech(counts):
    assert cosines(counts, twins=[(0, 100)])[0, 100] > cosines(counts)[0, 100] + 0.2


def test_contrast_moves_coordinated_words_apart_and_nouns_less_than_verbs(counts):
    counts[[1, 101]] += counts[[0, 100]]
    moved = cosines(counts) - cosines(counts, coordinated=[(0, 1), (100, 101)])
    assert 0.05 < moved[0, 1] < 0.7 * moved[100, 101]


def test_a_passive_has_the_links_of_its_active():
    relations = ["nsubj:pass", "obl:agent", "obl"]
    ids, names = link_names(np.arange(3), relations, np.array([0, 1, 1]), ["", "by"])
    assert [names[at] for at in ids] == ["obj", "nsubj", "obl/by"]


@pytest.mark.parametrize("most", [60, 400, 10**6])
def test_window_counts_are_the_largest_exact_sums_within_documents(most, monkeypatch):
    monkeypatch.setattr(windows, "_CELLS", 50)
    random = np.random.default_rng(0)
    documents = [random.zipf(1.3, size) % 90 for size in (200, 1, 300, 150, 2, 400)]
    word_of = random.permutation(90) % 42 - 2  # some types share a word
    exact = Counter()
    is_echo = np.arange(len(documents)) == 3
    for kinds in (*documents[:3], *documents[4:]):
        words = [word for word in word_of[kinds] if word != windows.SKIPPED]
        for distance in (1, 2, 3):
            for a, b in zip(words, words[distance:], strict=False):
                if a != b and min(a, b) >= 0:
                    exact.update({(a, b): 4 - distance, (b, a): 4 - distance})
    floor = [*sorted(exact.values(), reverse=True)[most:], 0][0]
    kind = np.concatenate(documents)
    offsets = offsets_of(np.bincount(kind, minlength=90)), offsets_of(list(map(len, documents)))
    text = windows.Text(kind, word_of, np.argsort(kind, kind="stable"), *offsets, is_echo)
    found = windows.window_counts(text, 40, 3, most).matrix.todok()
    assert {pair: round(3 * count) for pair, count in found.items()} == {
        pair: count for pair, count in exact.items() if count > floor
    }


def test_a_row_that_is_folded_in_lands_beside_the_words_with_its_contexts(counts):
    weights = sparse.csr_array(counts[:, : 2 * WORDS])
    known = unit(np.random.default_rng(0).standard_normal((WORDS, 200), np.float32))
    found = folded_in(weights[[7, 90]] * 3, weights, known)
    assert np.argmax(found @ known.T, axis=1).tolist() == [7, 90]


def test_stored_contexts_are_read_back_across_their_blocks(tmp_path):
    random, size = np.random.default_rng(0), 2 * contexts.BLOCK + 5
    codes = np.unique(random.integers(-1, 9, size) << 32 | random.integers(0, 5000, size))
    places = random.integers(0, len(codes), size)
    numbers = random.uniform(0.01, 9, (2, size)).astype(np.float32)
    given = contexts.CodedContexts(codes, places, *numbers)
    contexts.write_contexts(tmp_path, "alike", given)
    read = contexts.open_contexts(tmp_path, "alike")
    for part in ((0, size), (5, 5), (contexts.BLOCK - 3, contexts.BLOCK + 3), (size - 9, size)):
        found, wanted = read(*part), given.between(*part)
        assert found.contexts.tolist() == wanted.contexts.tolist()
        assert found.counts.tolist() == wanted.counts.tolist()
        assert found.weights == pytest.approx(wanted.weights, abs=1 / contexts.STEPS)


@pytest.mark.parametrize("size", [0, 7, contexts.BLOCK, 2 * contexts.BLOCK + 5])
def test_extended_contexts_have_the_earlier_ones_under_their_new_codes(tmp_path, size):
    codes, ones = np.arange(50) * 3, np.ones(size, np.float32)
    given = contexts.CodedContexts(codes, np.arange(size, dtype=np.int32) % 50, ones, ones)
    (tmp_path / "old").mkdir()
    contexts.write_contexts(tmp_path / "old", "alike", given)
    more = contexts.Contexts(np.array([1, 1003]), *np.full((2, 2), 2, np.float32))
    start = contexts.extend_contexts(tmp_path, "alike", tmp_path / "old", lambda c: c + 1000, more)
    found = contexts.open_contexts(tmp_path, "alike")(0, size + 2)
    assert start == size
    assert found.contexts.tolist() == [*codes[given.places] + 1000, 1, 1003]
    assert found.counts.tolist() == [*ones, 2, 2]


def test_a_word_keeps_its_strongest_contexts_with_their_counts(monkeypatch):
    monkeypatch.setattr(strongest, "MAX_EVIDENCE", 3)
    raw = np.arange(1, 19, dtype=np.float32).reshape(3, 6)
    weights = np.array([[2, 0, 5, 2, 1, 2], [0] * 6, [0, 4, 0, 0, 1, 0]], np.float32)
    counts = matrices.Counts(sparse.csr_array(raw), np.arange(6) * 10)
    starts, found = strongest.strongest_contexts(counts, sparse.csr_array(weights))
    assert starts.tolist() == [0, 3, 3, 5]
    assert [column.tolist() for column in found.between(0, 5)] == [
        [0, 20, 30, 10, 40],
        [1, 3, 4, 14, 17],
        [2, 5, 2, 4, 1],
    ]


def test_the_words_past_the_cap_are_counted():
    found = recipe.Recipe.of(np.full(recipe.MAX_WORDS + 7, 99), 10**7, Resources(64 << 30))
    assert (found.words, found.left_out) == (recipe.MAX_WORDS, 7)
