"""A term has one count everywhere, and a sentence marks all of it."""

import re

import pytest

from lexkin import Thesaurus


@pytest.fixture(scope="module")
def thesaurus(workspace):
    return Thesaurus(workspace)


def letters(text):
    return re.sub(r"[\W_]", "", re.sub(r"['’]s$", "", text.lower()))


def test_a_listed_term_has_the_same_count_as_a_word_and_as_a_completion(thesaurus):
    terms, words = thesaurus.terms(300), thesaurus._corpus.words
    entries = thesaurus._corpus.entries
    assert (words.frequencies[entries.ids[:300]] != entries.counts[:300]).any()  # the trees differ
    for term in terms:
        assert thesaurus.word(term.key).count == term.count, term
        offered = [word.count for word in thesaurus.complete(term.term, 50) if word.key == term.key]
        assert offered == [term.count], term


def test_a_likely_terms_own_text_leads_to_its_entry(thesaurus):
    from lexkin_semantics.entries.entry import asked_entry

    corpus = thesaurus._corpus
    for term in thesaurus.terms(300):
        for text in (term.key, term.term) if term.score > 0 else (term.key,):
            assert corpus.review.count(asked_entry(corpus, text)) == term.count, term


def test_a_sentence_marks_the_whole_term(thesaurus):
    longer = [term for term in thesaurus.terms(600) if re.search("[- ]", term.term)]
    hyphenated = [term for term in longer if "-" in term.term]
    assert hyphenated
    for term in longer[:10] + hyphenated[:10]:
        examples = thesaurus.examples(term.key, top=3)
        for collocate in thesaurus.sketch(term.key, 1)[:1]:
            examples += thesaurus.examples(term.key, collocate.relation, collocate.lemma, 1)
        for example in examples:
            word = example.text[example.word_start - example.start :][
                : example.word_end - example.word_start
            ]
            assert letters(word) in map(letters, term.forms), example
            assert any(word in part for part, is_marked in example.parts() if is_marked)
