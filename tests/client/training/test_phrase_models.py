import random

import pytest
from harness import answer, lexkin

from lexkin.evaluation import evalb
from lexkin_shared.errors import InputError
from lexkin_shared.treebanks.brackets import parse_brackets
from lexkin_shared.treebanks.conllu import read_sentences


def tree(text):
    (found,) = parse_brackets(text, "test")
    return found


def test_function_labels_indices_and_empty_elements_are_dropped():
    text = "(ROOT (S (NP-SBJ-1 (-NONE- *)) \r\n (VP=2 (VB go) (-LRB- -LRB-) (NP-TMP (NN now)))))"
    assert str(tree(text)) == "( (S (VP (VB go) (-LRB- -LRB-) (NP (NN now)))))"
    assert tree("(S (NN a))") == tree("( (S (NN a)) )")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("( (S (A a)))\n( (S (A a))\n( (S (A a)))", "line 2: the tree is not closed"),
        ("(S (A a)))", "line 1: ')' stands outside a tree"),
        ("(S\n(A a b))", "line 2: the word 'b' has no tag of its own"),
        ("(S (A a) ())", "line 1: a bracket needs either a word or other brackets"),
        ("(S " * 5000, "line 1: the tree is not closed"),
    ],
    ids=["open", "closed twice", "two words", "empty", "deep"],
)
def test_a_malformed_tree_gets_its_line(text, message):
    with pytest.raises(InputError) as error:
        list(parse_brackets(text, "t.mrg"))
    assert str(error.value) == f"t.mrg, {message}"


def test_evalb_counts_brackets_crossings_and_tags():
    gold = tree("( (S (NP (D a) (N b)) (VP (V c) (NP (N d)))))")
    found = tree("( (S (D a) (VP (V b) (V c) (NP (N d)))))")
    assert evalb.score([gold, gold], [found, gold]) == evalb.Brackets(
        sentences=2,
        recall=75.0,  # 2 + 4 of 8
        precision=85.71,  # of 3 + 4
        f1=80.0,
        complete_match=50.0,
        average_crossing=0.5,
        no_crossing=50.0,
        tagging_accuracy=87.5,
    )


def invented_tree(chance):
    def phrase(label, tag, words):
        closing = "" if label == "NP-OBJ" else ")"
        return f"({label} (D the) ({tag} {chance.choice(words)}){closing}"

    def perhaps(text, probability):
        return text if chance.random() < probability else ""

    nouns = [
        f"{a}{b}{c}tion" for a in "bcdfglm" for b in ("a", "o", "u", "ia") for c in "nrsvplmd"
    ] + ["kitchen"] * 50
    verb = chance.choice([f"{a}{b}{c}ed" for a in "prstw" for b in "aiou" for c in "klmnprst"])
    of = perhaps(f"(PP (P of) {phrase('NP', 'N', nouns)})", 0.4)
    at = perhaps(f"(PP-LOC (P at) {phrase('NP', 'N', nouns)})", 0.4)
    rest = perhaps(f"{phrase('NP-OBJ', 'N', nouns)} {of}) {at}", 0.8)
    return f"( (S {phrase('NP-SBJ', 'N', nouns)} (VP (V {verb}) {rest}) (. .)))\n"


@pytest.fixture(scope="module")
def pcfg(tmp_path_factory):
    folder, chance = tmp_path_factory.mktemp("pcfg"), random.Random(1)
    for name, size in (("train", 700), ("dev", 30)):
        (folder / f"{name}.mrg").write_text("".join(invented_tree(chance) for _ in range(size)))
    lexkin("train", folder / "train.mrg", "--dev", folder / "dev.mrg", "--out", folder / "model")
    return folder / "model"


@pytest.mark.slow
def test_a_pcfg_parses_every_line(pcfg):
    lines = [
        "the zzation blorfed the kitchen of the fuvtion at the kitchne .",
        "the kitchen walked .",
        ". of of ( the",
        "the",
        "the kitchen walked . " * 50,
    ]
    output = lexkin(
        "parse", "--model", pcfg, "--from", "words", "--to", "brackets", stdin="\n".join(lines)
    ).stdout.splitlines()
    assert output[:2] == [
        "( (S (NP (D the) (N zzation)) (VP (V blorfed) (NP (D the) (N kitchen) (PP (P of) "
        "(NP (D the) (N fuvtion)))) (PP (P at) (NP (D the) (N kitchne)))) (. .)))",
        "( (S (NP (D the) (N kitchen)) (VP (V walked)) (. .)))",
    ]
    assert [[leaf.word for leaf in tree(line).leaves()] for line in output] == [
        line.replace("(", "-LRB-").split() for line in lines
    ]
    assert answer("evaluate", "parse", pcfg.parent / "dev.mrg", "--model", pcfg)["f1"] == 100


@pytest.mark.slow
def test_a_pcfg_is_refused_where_dependencies_are_needed(pcfg, tmp_path):
    source = pcfg.parent / "dev.mrg"
    for command in (["run", source, "--out", tmp_path / "w"], ["explain", "the"], ["grammar"]):
        assert "is for phrase structure" in lexkin(*command, "--model", pcfg, code=1).stderr
    assert not (tmp_path / "w").exists()
    assert "--from words" in lexkin("parse", source, "--model", pcfg, code=1).stderr


def test_given_words_are_kept_by_a_dependency_model():
    output = lexkin(
        "parse", "--from", "words", stdin="I  can't\xa0go . \x1b[1mReally\n\nNew-York 5\xa0000\n"
    ).stdout
    assert [[w.form for w in s.words] for s in read_sentences(output.split("\n"), "")] == [
        ["I", "can't", "go", ".", "Really"],
        ["New-York", "5 000"],
    ]
    assert "bracketed treebank" in lexkin("parse", "--to", "brackets", stdin="a", code=1).stderr


@pytest.mark.slow
def test_the_scores_on_sequoia(data, tmp_path):
    train, dev = (data / "constituency" / f"sequoia-{part}.mrg" for part in ("train", "dev"))
    lexkin("train", train, "--dev", dev, "--out", tmp_path / "model")
    scores = answer("evaluate", "parse", dev, "--model", tmp_path / "model")
    assert scores["f1"] >= 81
    assert scores["tagging_accuracy"] >= 96
