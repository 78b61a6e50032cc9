from functools import partial

import pytest
from harness import lexkin, write_jsonl

from lexkin import Parser
from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.feedback.borrowing import lender
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.neighbours.stand_ins import stand_ins
from lexkin_shared.payloads.chart import Texts


@pytest.fixture(scope="module")
def parser():
    return Parser(spelling=True)


def corrected(parser, text):
    tokens = [token for sentence in parser.parse(text) for token in sentence.tokens]
    return [(t.form, t.correct_form, t.lemma) for t in tokens if t.correct_form]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The govermnent raised taxes.", ("govermnent", "government", "government")),
        ("She recomended the book.", ("recomended", "recommended", "recommend")),
        ("We found several probblems.", ("probblems", "problems", "problem")),
        ("The comittees met today.", ("comittees", "committees", "committee")),
        ("Acording to him, it works.", ("Acording", "According", "accord")),
    ],
)
def test_a_slip_keeps_its_form_and_gets_the_right_lemma(parser, text, expected):
    assert corrected(parser, text) == [expected]
    (sentence,) = parser.parse(text)
    (row,) = (row for row in sentence.to_conllu() if row["form"] == expected[0])
    assert (row["feats"]["Typo"], row["misc"]["CorrectForm"]) == ("Yes", expected[1])


@pytest.mark.parametrize(
    "text",
    [
        "We met Mr. Govermnent at the station.",
        "The spliceosomes of phototrophs differ.",
        "Call set_probblems or probblems.py first.",
        "The probblems grow. Big probblems stay. We like probblems.",
    ],
)
def test_names_terms_code_and_frequent_words_are_left_alone(parser, text):
    assert corrected(parser, text) == []


def test_it_is_off_unless_asked_for_and_spares_the_users_lexicon(tmp_path):
    (tmp_path / "words").write_text("probblems\n")
    for parser in (Parser(), Parser(spelling=True, lexicon=tmp_path / "words")):
        assert corrected(parser, "We found several probblems.") == []


@pytest.mark.slow
def test_the_corpus_vetoes_the_correction_of_a_word_that_it_often_has(tmp_path):
    # In separate batches, so that only the rounds can see how frequent the word is.
    more = " The govermnent raised taxes."
    for number in range(3):
        text = f"We had probblems with {number} of them." + (more if number == 0 else "")
        source = write_jsonl(tmp_path / f"{number}.jsonl", [(str(number), text)])
        options = ["--spelling", "--decoder", "mst"] if number == 0 else []
        lexkin("run", source, "--out", tmp_path / "w", "--workers", 1, "--rounds", 1, *options)
        stored = lexkin("export", tmp_path / "w", "--format", "conllu", "--out", "-").stdout
        assert ("CorrectForm=problems" in stored) == (number < 2)
        assert "CorrectForm=government" in stored
    text = "The govermnent found several probblems."
    assert corrected(Parser(weights=tmp_path / "w"), text) == [
        ("govermnent", "government", "government")
    ]


def test_a_word_that_the_model_lacks_borrows_from_its_neighbours(workspace, model):
    lend = lender(partial(stand_ins, Corpus(workspace)))
    assert "methods" in lend(["functions"])[0]
    assert lend(["zzzz"]) == [[]]
    stages = Pipeline(model)
    chart = stages.chart(Texts.of("The coroutine"))
    alone, helped = (stages.parser.scorer.read(chart, borrow).forms for borrow in (None, lend))
    assert (alone != helped).any(axis=1).tolist() == [False, True]
