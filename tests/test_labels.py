"""The pairs that test the relations are kept apart from those that their weights were fitted on."""

from harness import ROOT

from lexkin_shared.linguistics.xfst import read_rows


def pairs(name):
    """Whatever their relation, order or capitals."""
    rows = read_rows(ROOT / "bench" / "labels" / name)
    return {frozenset((term.casefold(), other.casefold())) for *_, term, other, _ in rows}


def test_no_held_out_pair_is_a_training_pair():
    held_out, training = pairs("held_out.tsv"), pairs("relations.tsv") | pairs("fields.tsv")
    assert held_out and training
    assert held_out & training == set()
