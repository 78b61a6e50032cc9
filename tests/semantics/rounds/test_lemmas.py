import json

import pytest
from harness import answer, lexkin

from lexkin_semantics.rounds.lemmas import Use, corrections

PAST = "VERB\tVBD"
USUAL = [
    use
    for stem in ("bake", "move", "save")
    for use in (
        Use(stem, "VERB", stem, "VERB\tVB", 5, 0, 0, False),
        Use(stem, "VERB", f"{stem}d", PAST, 5, 0, 0, False),
    )
]


def corrected(*uses):
    return {found.lemma: found.right for found in corrections([*USUAL, *uses])}


def test_a_plural_that_agrees_as_a_singular_is_its_own_lemma():
    assert corrected(Use("raby", "NOUN", "rabies", "NOUN\tNNS", 9, 4, 0, True)) == {
        "raby": "rabies"
    }
    assert corrected(Use("pliers", "NOUN", "plierss", "NOUN\tNNS", 9, 2, 3, True)) == {}
    assert corrected(Use("raby", "NOUN", "rabies", "NOUN\tNNS", 9, 1, 0, True)) == {}


def test_a_lemma_that_the_corpus_writes_is_left_alone():
    written = Use("datum", "NOUN", "datum", "NOUN\tNN", 1, 0, 0, False)
    assert corrected(Use("datum", "NOUN", "data", "NOUN\tNNS", 9, 8, 0, False), written) == {}


def test_a_guessed_stem_gives_way_to_one_that_the_corpus_writes():
    guess = Use("glycat", "VERB", "glycated", PAST, 3, 0, 0, True)
    written = Use("glycate", "VERB", "glycate", "VERB\tVB", 2, 0, 0, True)
    assert corrected(guess, written) == {"glycat": "glycate"}
    assert corrected(guess) == {}
    assert corrected(guess._replace(is_guess=False), written) == {}


@pytest.mark.slow
def test_a_run_corrects_its_lemmas_and_lends_the_corrections(tmp_path):
    text = (
        "Farmers fear zorbles. Vets treat zorbles in calves. The herds caught zorbles. "
        "Zorbles is a disease. Zorbles has no cure. Zorbles is rare here."
    )
    (tmp_path / "text.txt").write_text(text)
    assert "\tzorble\t" in lexkin("parse", stdin=text).stdout
    lexkin("run", tmp_path / "text.txt", "--out", tmp_path / "w", "--rounds", 0, "--workers", 1)
    (path,) = (tmp_path / "w").glob("runs/*/lemmas.json")
    assert [(row["lemma"], row["right"]) for row in json.loads(path.read_text())] == [
        ("zorble", "zorbles")
    ]
    lexkin("export", tmp_path / "w", "--format", "conllu", "--out", tmp_path / "trees.conllu")
    assert "\tzorble\t" not in (tmp_path / "trees.conllu").read_text()
    assert answer("examples", tmp_path / "w", "zorbles|NOUN")
    assert "\tzorble\t" not in lexkin("parse", "--weights", tmp_path / "w", stdin=text).stdout
