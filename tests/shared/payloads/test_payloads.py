import dataclasses
import shutil

import msgpack
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexkin_parser.e_step import expect
from lexkin_semantics.rounds.m_step import StoredEStep
from lexkin_shared.arrays import tallies
from lexkin_shared.arrays.codec import compress, decode, decompress, encode
from lexkin_shared.errors import InputError, ModelError, PayloadError
from lexkin_shared.payloads import batching, stored_forest
from lexkin_shared.payloads.chart import AnalysedChart, Texts
from lexkin_shared.payloads.expected_counts import Figures, Posteriors
from lexkin_shared.queues.logs import redacted
from lexkin_shared.settings.model import Model
from lexkin_shared.treebanks.conllu import read_treebank


@given(st.text(max_size=80))
def test_a_chart_survives_the_codec(pipeline, text):
    chart = pipeline.chart(Texts.of(text))
    for copy in (decode(encode(chart), AnalysedChart), decompress(compress(chart), AnalysedChart)):
        np.testing.assert_equal(dataclasses.asdict(copy), dataclasses.asdict(chart))
        assert copy.tokens.boundary.dtype == chart.tokens.boundary.dtype


@given(st.sampled_from(["", "I saw the man with a telescope. "]), st.text(max_size=80))
def test_a_stored_forest_keeps_all_but_its_text_and_its_first_tree_stays_best(pipeline, start, end):
    forest = pipeline.parser.forest(pipeline.chart(Texts.of(start + end)))
    copy = stored_forest.unpack(stored_forest.pack(forest))
    assert copy.source.texts == []
    copy = dataclasses.replace(copy, source=forest.source, decoder=forest.decoder)
    np.testing.assert_equal(dataclasses.asdict(copy), dataclasses.asdict(forest))
    assert (
        expect(pipeline.parser.rescorer, copy).posteriors.best.tolist() == copy.arc_first.tolist()
    )


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"\x80\x04pickle", "malformed"),
        (msgpack.packb([99, "Texts", {}]), "format 99 is unknown"),
        (msgpack.packb([1, "Forest", {}]), "expected a Texts"),
        (
            msgpack.packb(
                [1, "Texts", {"ids": msgpack.ExtType(1, msgpack.packb(["|O", [1], b"12345678"]))}]
            ),
            "numeric",
        ),
    ],
)
def test_other_bytes_are_refused(data, message):
    with pytest.raises(PayloadError, match=message):
        decode(data, Texts)


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 2**24 - 1)), max_size=20))
def test_a_tally_keeps_exact_sums(events):
    keys, counts = np.array(events, np.uint64).reshape(-1, 2).T
    found, sums = tallies.summed(tallies.tally(keys << tallies.COUNT_BITS, counts))
    assert dict(zip(found >> tallies.COUNT_BITS, sums, strict=True)) == {
        k: counts[keys == k].sum() for k in set(keys)
    }


@pytest.mark.parametrize("unit", ["One two three. Four five. ", "a paragraph\r\n\r\n", "word "])
@pytest.mark.parametrize("chunk", [997, 10**6])
def test_pieces_are_cut_at_the_best_places_however_the_text_arrives(unit, chunk):
    text = unit * 30_000
    found = list(batching.pieces(text[i : i + chunk] for i in range(0, len(text), chunk)))
    assert found == list(batching.pieces([text]))
    assert "".join(piece for _, piece in found) == text
    assert all(
        text.startswith(piece, offset) and piece.endswith(unit[-2:]) for offset, piece in found
    )
    assert max(len(piece) for _, piece in found) <= batching.PIECE_CHARACTERS


def test_a_damaged_model_is_noticed_before_it_is_loaded(model, tmp_path):
    shutil.copytree(model.folder, tmp_path / "model")
    (tmp_path / "model" / "analyser.hfstol").write_bytes(b"HFST\0")
    with pytest.raises(ModelError, match=r"analyser\.hfstol fails its checksum"):
        Model.open(tmp_path / "model").verify()


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("1\ta\ta\tX\t_\t_\t0\troot\t_", "line 2: a CoNLL-U row needs 10"),
        ("1\ta\ta\tX\t_\t_\t7\troot\t_\t_", "line 2: word 1 has no head"),
        ("1\ta\ta\tX\t_\t_\t1\troot\t_\t_", "line 2: word 1 depends on itself"),
        ("2\ta\ta\tX\t_\t_\t0\troot\t_\t_", "line 2: expected word 1"),
    ],
)
def test_a_malformed_treebank_gets_its_file_and_line(tmp_path, rows, message):
    (tmp_path / "bad.conllu").write_text(f"# text = a\n{rows}\n\n")
    with pytest.raises(InputError, match=rf"bad\.conllu.*{message}"):
        read_treebank(tmp_path / "bad.conllu")


@pytest.mark.parametrize(
    "url",
    ["redis://:s3cret@host:1/0", "rediss://me:s3@cret@host", "redis://host?password=s3cret&db=1"],
)
def test_passwords_are_redacted(url):
    cleaned = redacted(f"cannot reach {url} now")
    assert "cret" not in cleaned
    assert "host" in cleaned


def test_an_e_step_stored_under_the_names_of_format_1_is_read():
    figures = Figures(3, 1, -0.5, 0)
    _, _, fields = msgpack.unpackb(encode(StoredEStep(Posteriors.none(), figures, {})))
    fields["votes"] = fields.pop("posteriors")
    assert decode(msgpack.packb([1, "Ballot", fields]), StoredEStep).figures == figures


def test_batches_start_small_and_then_hold_twice_as_much():
    pieces = list(range(100))
    found = list(batching.batched(pieces, lambda _: batching.BATCH_CHARACTERS // 3))
    assert [len(batch) for batch in found] == [3] * batching.SMALL_BATCHES + [6] * 8 + [4]
    assert [piece for batch in found for piece in batch] == pieces
