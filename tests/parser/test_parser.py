import unicodedata

import numpy as np
import pytest
from harness import FIXTURES
from hypothesis import example, given, settings
from hypothesis import strategies as st
from udtools import Validator

from lexkin import Parser
from lexkin.inprocess.pipeline import Pipeline
from lexkin_parser.decoding.chart import decode
from lexkin_parser.training.calibration import node_words, right_arcs
from lexkin_parser.training.grammar import extract_grammar
from lexkin_shared.linguistics.projectivity import is_projective
from lexkin_shared.payloads.chart import Texts
from lexkin_shared.payloads.forest import ROOT
from lexkin_shared.treebanks.conllu import read_sentences, read_treebank
from lexkin_shared.treebanks.conllu_writer import ConlluWriter


def head_posteriors(forest, posterior):
    """Each pair of words: its posterior over all analyses and relations, and one of its arcs."""
    word = np.append(node_words(forest), ROOT).astype(np.int64)
    pairs = word[forest.arc_dependent] << 32 | word[forest.arc_head_node] + 1
    _, arc, pair = np.unique(pairs, return_index=True, return_inverse=True)
    return np.bincount(pair, posterior).astype(np.float64), arc


def tokens(sentences):
    return [token for sentence in sentences for token in sentence.tokens]


def analysis(sentences):
    return [[(t.lemma, t.upos, t.head, t.deprel) for t in s.tokens] for s in sentences]


def test_a_plain_sentence(parse):
    assert analysis(parse("The geese ate it.")) == [
        [
            ("the", "DET", 2, "det"),
            ("goose", "NOUN", 3, "nsubj"),
            ("eat", "VERB", 0, "root"),
            ("it", "PRON", 3, "obj"),
            (".", "PUNCT", 3, "punct"),
        ]
    ]


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        (
            "Prof. Adeyemi met Gov. Brown. They left at 9 a.m. on Jan. 5.",
            ["Prof. Adeyemi met Gov. Brown .", "They left at 9 a.m. on Jan. 5 ."],
        ),
        ("Lind et al. [2004] found none.", ["Lind et al. [ 2004 ] found none ."]),
        ("He said ‘Stop.’ Then he left.", ["He said ‘ Stop . ’", "Then he left ."]),
        ("It cost €1,250.50, or 3% more.", ["It cost € 1,250.50 , or 3 % more ."]),
        ("D'Angelo's dogs won't bite its id tag.", ["D'Angelo 's dogs wo n't bite its id tag ."]),
        ("The report went to\nLondon on Friday.", ["The report went to London on Friday ."]),
    ],
)
def test_tokens_and_boundaries(parse, text, forms):
    assert [" ".join(t.form for t in sentence.tokens) for sentence in parse(text)] == forms


@pytest.mark.parametrize(
    ("text", "lemma"),
    [
        ("He’s taken the car.", "have"),
        ("He’s running late.", "be"),
        ("I'd seen it.", "have"),
        ("I'd like it.", "would"),
    ],
)
def test_the_tree_settles_a_clitics_lemma(parse, text, lemma):
    assert tokens(parse(text))[1].lemma == lemma


CLEAN = 'The café\'s first office--a small one--was "finally" finished. It offers coffee.'


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.replace("'", "’").replace(' "', " “").replace('"', "”").replace("--", "—"),
        lambda t: unicodedata.normalize("NFD", t),
        lambda t: t.replace(" ", "\u00a0"),
        lambda t: t.replace(" ", "\r\n"),
        lambda t: t.replace(" ", "\r", 3).replace(" ", "\u2028", 3).replace(" ", " \f"),
        lambda t: t.replace("ffi", "ﬃ").replace("fi", "ﬁ"),
        lambda t: (
            t.replace("ff", "f\u00adf").replace("ll", "l\u200bl").replace(" was", " \u200ewas")
        ),
        lambda t: t.replace("small", "\x1b[1;32msmall\x1b[0m"),
        lambda t: "\ufeff" + t.replace("one", "o\x07ne").replace(" It", " \x00 It"),
    ],
)
def test_untidy_text_parses_like_clean_text(parse, change):
    untidy = change(CLEAN)
    found = parse(untidy)
    assert analysis(found) == analysis(parse(CLEAN))
    assert untidy[tokens(found)[-1].start : tokens(found)[-1].end] == "."
    assert untidy[found[1].start :].startswith("It")


@pytest.mark.parametrize(
    "text",
    ["word " * 20_000, "7." * 20_000, "x" * 1_000_000, "(" * 5000 + "deep" + ")" * 5000],
    ids=["no punctuation", "sevens", "one token", "brackets"],
)
def test_odd_text_is_parsed_whole(parse, text):
    assert "".join(token.form for token in tokens(parse(text))) == text.replace(" ", "")


def printable(text):
    kept = (
        c for c in unicodedata.normalize("NFD", text) if unicodedata.category(c) not in ("Cc", "Cf")
    )
    return sorted(c for c in kept if not c.isspace())


words = st.sampled_from(["don't", "It’s", "U.S.", ". The", " ", " ", "\n\n", "_", "#", "zq-\nxv's"])


# The validator refuses U+FFFD wherever it stands, and lexkin keeps it if the input has it.
characters = st.characters(codec="utf-8", exclude_characters="\ufffd")


@settings(max_examples=25)
@example(["It’s\xad7", "It’\u200bs here", "don’t\xad go"])
@given(
    st.lists(
        st.lists(words | st.text(characters, max_size=4), max_size=12).map("".join),
        min_size=8,
        max_size=8,
    )
)
def test_any_text_gives_valid_conllu_with_every_character(pipeline, tmp_path, texts):
    source = Texts([f"d{i}" for i in range(len(texts))], texts, [0] * len(texts))
    written = ConlluWriter().format(pipeline.trees(pipeline.chart(source)))
    found = [
        token.form
        for sentence in read_sentences(written.split("\n"), "")
        for token in sentence.tokens
    ]
    assert printable("".join(found)) == printable("".join(texts))
    (tmp_path / "out.conllu").write_text(written, encoding="utf-8")
    assert (
        not written
        or Validator(lang="en", level=2).validate_files([str(tmp_path / "out.conllu")]).passed()
    )


def test_the_grammar_is_in_the_papers_notation():
    treebank = read_treebank(FIXTURES / "tiny.conllu")
    categories = sorted({f"{w.upos}\t{w.xpos}" for s in treebank for w in s.words})
    grammar = extract_grammar(
        treebank, categories, sorted({w.relation for s in treebank for w in s.words})
    )
    counts = dict(line.split("\t")[:2] for line in grammar.lines() if not line.startswith("#"))
    assert (grammar.projective, grammar.sentences) == (5, 6)
    assert counts["ROOT:root -> VBD:*"] == "4"
    assert counts["VBD:* -> NN:nsubj VBD:*"] == "2"
    assert counts["VBD:* -> VBD:* NNS:obj"] == "2"
    assert np.isfinite(grammar.weights()).all()


def test_posteriors_are_calibrated(pipeline, data):
    gold = read_treebank(data / "ud" / "en_gum-ud-dev.conllu")[:700]
    forest = pipeline.parser.forest(pipeline.chart_of_words(gold))
    posterior = decode(forest, pipeline.parser.rescorer.scores(forest).total).posterior
    shares, arcs = head_posteriors(forest, posterior)
    right = right_arcs(forest, gold)[arcs]
    for low in (0.1, 0.3, 0.5, 0.7, 0.9):
        within = (shares > low) & (shares <= low + 0.2)
        assert right[within].mean() == pytest.approx(shares[within].mean(), abs=0.08)


def test_only_the_spanning_tree_decoder_lets_arcs_cross():
    text = "I saw a dog yesterday which was a terrier. Who did you give the book to?"
    crossing = {
        decoder: [
            not is_projective([token.head for token in sentence.tokens])
            for sentence in Parser(decoder=decoder).parse(text)
        ]
        for decoder in ("chart", "mst")
    }
    assert not any(crossing["chart"])
    assert any(crossing["mst"])


def test_more_pruning_keeps_fewer_arcs_and_still_a_tree(model):
    text = Texts.of("I saw the man on the hill with a telescope in the morning.")
    sizes = []
    for prune in (0.0001, 0.01, 0.9):
        stages = Pipeline(model, choices={"prune": prune})
        sizes.append(len(stages.parser.forest(stages.chart(text)).arc_head))
        assert len(stages.trees(stages.chart(text)).head) == 14
    assert sizes[0] > sizes[1] > sizes[2]


def test_the_k_best_of_an_overlong_given_sentence_are_whole(pipeline):
    words = "I saw the man with a telescope and".split() * 140
    rows = [f"{n}\t{word}" + "\t_" * 8 for n, word in enumerate(words, 1)]
    found = list(pipeline.parse_words(read_sentences(rows, ""), 3))
    trees = [tuple((word.head, word.relation) for word in s.words) for s in found]
    assert len(set(trees)) == 3
    assert all(len(tree) == 1120 and [head for head, _ in tree].count(0) == 1 for tree in trees)
