import numpy as np
import pytest
from scipy import sparse

from lexkin_parser.e_step import expect
from lexkin_parser.feedback.lookup import counts_without
from lexkin_semantics.rounds import m_step, summing
from lexkin_semantics.store.database import Resources
from lexkin_semantics.store.workspace import TALLIES, Run
from lexkin_shared.arrays import tallies
from lexkin_shared.arrays.ppmi import ppmi
from lexkin_shared.arrays.svd import through_columns, truncated_svd
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.weights import Weights


def one_round(folder, pipeline, texts, shards):
    run, rescorer = Run(folder), pipeline.parser.rescorer
    m_step.prepare(run, 0)
    forests = [pipeline.parser.forest(pipeline.chart(Texts.of(text))) for text in texts]
    found, batches = (
        [expect(rescorer, forest) for forest in forests],
        list(map(str, range(len(texts)))),
    )
    for batch, expectation in zip(batches, found, strict=True):
        m_step.keep(run, 0, batch, expectation, {})
    items = []
    with pytest.MonkeyPatch.context() as patch:
        if shards > 1:
            patch.setattr(summing, "MAX_SHARD_BYTES", 200_000 // shards)
            patch.setattr(summing, "FAN_IN", 2)
        for name in TALLIES:
            for level in summing.levels(run, 0, name, batches, Resources()):
                for shard in level:
                    assert len(shard.sources) <= 3 * summing.FAN_IN
                    summing.sum_shard(run, 0, shard)
            items += [shard.item for shard in level]
    m_step.seal(run, 0, items, batches, rescorer.grammar)
    return forests, found, Weights.open(run.weights(1))


def test_the_weights_do_not_depend_on_shards_or_order(tmp_path, pipeline, texts):
    some = [text[:3000] for text in list(texts.values())[:9]]
    whole, cut = (
        one_round(tmp_path / str(n), pipeline, order, n)[2]
        for n, order in ((1, some), (7, some[::-1]))
    )
    assert len(whole.arcs) > 1000
    np.testing.assert_equal(vars(whole), vars(cut))


def test_a_table_over_its_limit_loses_its_rarest_entries(tmp_path, pipeline, texts, monkeypatch):
    some = list(texts.values())[:4]
    whole = one_round(tmp_path / "whole", pipeline, some, 1)[2].arcs
    monkeypatch.setitem(m_step.MAX_ENTRIES, "arcs", 500)
    capped = one_round(tmp_path / "capped", pipeline, some, 3)[2].arcs
    assert 0 < len(capped) <= 500
    assert (
        tallies.table_counts(capped).min() > tallies.table_counts(np.setdiff1d(whole, capped)).max()
    )


@pytest.mark.slow
def test_feedback_does_not_favour_cutting_sentences(tmp_path, pipeline, texts):
    forests, found, weights = one_round(tmp_path, pipeline, list(texts.values())[:60], 1)
    rescorer = pipeline.parser.rescorer
    after = [
        expect(rescorer, f, weights, e.posteriors) for f, e in zip(forests, found, strict=True)
    ]
    old, new = (sum(e.figures.sentences for e in each) for each in (found, after))
    assert new == pytest.approx(old, rel=0.01)


def test_a_sentence_is_no_evidence_for_itself(tmp_path, pipeline):
    (forest,), (found,), weights = one_round(
        tmp_path, pipeline, ["She saw the man with the telescope."], 1
    )
    nothing = Weights(weights.rules, weights.arcs[:0], weights.windows[:0])
    scores = pipeline.parser.rescorer.scores
    assert scores(forest, weights).association.any()
    np.testing.assert_allclose(
        scores(forest, weights, found.posteriors).association,
        scores(forest, nothing).association,
        atol=1e-3,
    )


@pytest.mark.parametrize("size", [0, 1, 5, 3000])
def test_look_ups_agree_with_a_dictionary(size):
    random = np.random.default_rng(size)
    keys = np.sort(random.integers(1, 2**64, size + 20, np.uint64) & tallies.KEY_MASK)
    stored = dict(
        zip(
            np.sort(random.choice(keys, size, replace=False)),
            random.integers(100, 999, size),
            strict=True,
        )
    )
    table = tallies.table(
        np.array(list(stored), np.uint64), np.array(list(stored.values()), np.uint64)
    )
    asked, cast = random.choice(keys[:30], (2, 200, 3))
    asking, casting = np.sort(random.integers(0, 30, (2, 200)))
    share = random.integers(0, 9, 200)
    expected = [
        [
            max(stored.get(key, 0) - ((cast == key).sum(1) * share)[casting == span].sum(), 0)
            for key in row
        ]
        for row, span in zip(asked, asking, strict=True)
    ]
    assert (
        counts_without(
            tallies.Indexed.of(table), asked.T.copy(), asking, cast.T.copy(), casting, share
        ).T.tolist()
        == expected
    )


def test_ppmi_and_svd_agree_with_their_dense_definitions():
    counts = np.random.default_rng(0).poisson(1.0, (30, 50)).astype(np.float32)
    shares = counts.sum(0) ** 0.75 / (counts.sum(0) ** 0.75).sum()
    expected = np.log(np.maximum(counts / counts.sum(1, keepdims=True) / shares, 1))
    found = ppmi(sparse.csr_array(counts))
    np.testing.assert_allclose(found.toarray(), expected, atol=1e-5)
    left, values = truncated_svd(found, 5)
    exact_left, exact_values, _ = np.linalg.svd(expected)
    np.testing.assert_allclose(values, exact_values[:5], rtol=1e-2)
    np.testing.assert_allclose(np.abs(left.T @ exact_left[:, :5]), np.eye(5), atol=0.05)


def test_a_product_through_columns_equals_the_dense_one():
    random = np.random.default_rng(0)
    left, right = (
        (random.random((rows, 40)) * (random.random((rows, 40)) < 0.3)).astype(np.float32)
        for rows in (7, 23)
    )
    vectors = random.random((23, 150), np.float32)
    found = through_columns(sparse.csr_array(left), sparse.csc_array(right), vectors)
    assert found == pytest.approx(left @ right.T @ vectors, rel=1e-4)
