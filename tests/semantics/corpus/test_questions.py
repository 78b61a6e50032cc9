import itertools
import math
from dataclasses import replace

import numpy as np
import pytest

import lexkin
from lexkin_semantics.corpus.asked import content_word
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.examples.concordance import examples_of_each, word_examples
from lexkin_semantics.search import places
from lexkin_semantics.sketches.sketch import association
from lexkin_semantics.store.storage import read_table
from lexkin_shared.settings.choices import Measure


@pytest.fixture(scope="module")
def thesaurus(workspace):
    return lexkin.Thesaurus(workspace)


def lemmas(words):
    return [word.lemma for word in words]


def test_neighbours_are_sensible_ranked_and_explained(thesaurus):
    found = thesaurus.similar("function", 5)
    assert "method" in lemmas(found)
    assert [n.score for n in found] == sorted((n.score for n in found), reverse=True)
    assert all(n.upos == "NOUN" and n.shared and n.shared[0].other_count > 0 for n in found)
    assert found[0].score == pytest.approx(
        thesaurus.compare("function", found[0].key).score, abs=2e-4
    )


def test_related_words_share_a_topic_whatever_their_part_of_speech(thesaurus):
    assert "raise" in lemmas(thesaurus.similar("exception", 10, related=True))


def test_a_word_may_be_inflected_or_carry_its_part_of_speech(thesaurus):
    assert thesaurus.similar("Functions", 3) == thesaurus.similar("function|noun", 3)
    assert [thesaurus.word(text).key for text in ("called", "call|NOUN")] == [
        "call|VERB",
        "call|NOUN",
    ]


def test_filters(thesaurus):
    assert {n.upos for n in thesaurus.similar("function", upos="verb")} == {"VERB"}
    assert min(n.count for n in thesaurus.similar("function", min_count=150)) >= 150
    assert lemmas(thesaurus.similar("function", candidates=["lines", "method", "zzz"])) == [
        "method",
        "line",
    ]


@pytest.mark.parametrize(
    ("word", "message"),
    [
        ("fucntion", "did you mean function"),
        ("the", "stop word"),
        ("module|ADV", r"module\|NOUN"),
        ("zebra", "not in the corpus"),
        ("'; DROP TABLE", "not among the corpus's terms"),
    ],
)
def test_an_unknown_word_says_why(thesaurus, word, message):
    with pytest.raises(lexkin.UnknownWordError, match=message):
        thesaurus.similar(word)


def test_a_comparison_separates_what_is_shared_from_what_is_not(thesaurus):
    found = thesaurus.compare("function", "method")
    assert "call ~" in [
        context.phrase for context in thesaurus.compare("function", "method", 30).shared
    ]
    assert found.only_first
    assert all(c.count > c.other_count for c in found.only_first)
    assert all(c.count < c.other_count for c in found.only_second)


@pytest.mark.parametrize("measure", ["logdice", "t-score", "log-likelihood"])
def test_a_sketch_has_plain_names(thesaurus, measure):
    found = thesaurus.sketch("raise", 3, measure=measure)
    assert "exception" in [c.lemma for c in found if c.heading == "objects of raise"]


@pytest.mark.parametrize(
    ("measure", "expected"),
    [
        (Measure.LOG_DICE, 14 + math.log2(2 * 10 / (40 + 80))),
        (Measure.PPMI, math.log2(10 / 2)),
        (Measure.T_SCORE, (10 - 2) / math.sqrt(10)),
        (
            Measure.LOG_LIKELIHOOD,
            2 * sum(o * math.log(o / e) for o, e in ((10, 2), (30, 38), (40, 48), (920, 912))),
        ),
    ],
)
def test_the_measures(measure, expected):
    assert association(measure, *np.array([[10.0], [40], [50], [1000], [80]]))[0] == pytest.approx(
        expected
    )


def test_every_collocate_leads_to_its_sentences_in_the_documents(thesaurus, texts):
    collocates = [
        c
        for word in ("file", "raise", "new")
        for c in [(word, c) for c in thesaurus.sketch(word, 2)]
    ]
    assert len(collocates) > 20
    for word, collocate in collocates:
        (example,) = thesaurus.examples(
            word, collocate.relation, f"{collocate.lemma}|{collocate.upos}", 1
        )
        assert texts[example.document][example.start : example.end] == example.text
        at = {
            token.start: token.lemma.lower()
            for token in reversed(thesaurus.sentence(example.sentence).tokens)
        }
        assert (at[example.word_start], at[example.collocate_start]) == (
            word,
            collocate.lemma.lower(),
        )


def test_good_examples_come_first(thesaurus):
    found = thesaurus.examples("file", top=10_000)
    assert all(
        e.text[0].isupper() and e.text.endswith(".") and 6 <= len(e.text.split()) <= 26
        for e in found[:5]
    )
    assert thesaurus.examples("file", top=2, skip=3) == found[3:5]


def test_the_examples_of_many_words_read_each_batch_once(workspace, monkeypatch):
    monkeypatch.setattr(places, "CACHED_BATCHES", 1)
    corpus = Corpus(workspace)
    names = ("file", "mutable sequence", "function", "keyword argument", "socket", "thread")
    words = [content_word(corpus, name) for name in names]
    found = examples_of_each(corpus, words, 3)
    assert 1 < corpus.places.batch.cache_info().misses <= len(corpus.finished.batches)
    assert found == {word: word_examples(corpus, word, None, 3) for word in words}


def test_clusters_are_disjoint_and_labelled(thesaurus):
    found = thesaurus.clusters(1000, upos="NOUN")
    words = [word for cluster in found for word in cluster.words]
    assert len(words) == len(set(words)) > 100
    assert all(cluster.contexts for cluster in found[:20])
    assert any({"function", "method"} <= set(cluster.words) for cluster in found)


def test_a_rare_word_is_marked_as_thin(thesaurus):
    assert not thesaurus.word("function").thin
    assert all(n.thin == (n.count < 25) for n in thesaurus.similar("function", 200))


def test_changes_name_both_heads(thesaurus):
    found = thesaurus.changes()
    assert found
    assert all(change.head != change.former_head for change in found)


def test_changes_come_surest_first(thesaurus, workspace):
    stored = read_table(Corpus(workspace).run.thesaurus / "changes.parquet").to_pylist()
    assert [row["share"] for row in stored] == sorted((r["share"] for r in stored), reverse=True)
    assert [change.head for change in thesaurus.changes(50)] == [r["head"] for r in stored[:50]]


def test_examples_of_a_relation_cover_every_collocate(thesaurus, workspace):
    corpus = Corpus(workspace)
    rows = corpus.links.of(content_word(corpus, "return|VERB"))
    is_object = (rows["relation"] == corpus.links.relations.index("obj")) & (
        rows["in_best_trees"] > 0
    )
    assert is_object.sum() > 100
    found = thesaurus.examples("return|VERB", "obj", top=10**6)
    hits = thesaurus.search('[lemma="return" & upos="VERB"] -obj|nsubj:pass-> _', top=10**4).hits
    assert {e.sentence for e in found} == {hit.sentence for hit in hits}


def test_a_term_and_a_word_nearby_are_both_marked(thesaurus):
    for first, second in itertools.permutations(("mutable sequence", "type")):
        found = thesaurus.examples(first, "near", second, top=50)
        assert len(found) > 2
        for example in found:
            assert example.text[example.word_start - example.start :].lower().startswith(first)
            assert (
                example.text[example.collocate_start - example.start :].lower().startswith(second)
            )


@pytest.mark.parametrize("question", ["sketch", "examples"])
def test_a_relation_that_does_not_exist_is_an_error(thesaurus, question):
    with pytest.raises(lexkin.InputError, match="'objekt' is not a relation"):
        getattr(thesaurus, question)("raise", relation="objekt")
    assert getattr(thesaurus, question)("raise", relation="obl/betwixt") == []


def test_a_word_past_the_cap_on_vectors_is_told_so(workspace):
    corpus = Corpus(workspace)
    corpus.finished = replace(corpus.finished, vectors_left_out=10_000)
    with pytest.raises(lexkin.UnknownWordError, match="only the 5 most frequent words have one"):
        content_word(corpus, "socket", within=5)
