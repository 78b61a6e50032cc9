import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexkin_shared.payloads.chart import Gap, Texts
from lexkin_shared.payloads.user_words import UserWords
from lexkin_tokenizer.automata import explicit, implicit
from lexkin_tokenizer.automata.alphabet import Kind, classify, visible
from lexkin_tokenizer.automata.separators import MAX_SPAN

FRAGMENTS = [
    *[
        "Mr",
        "U.S.",
        "www.",
        "http://",
        "a.b",
        "@",
        ".",
        ",",
        "'",
        "-",
        "7",
        "1,000",
        ":)",
        "é",
        "漢",
        "😀",
        "$",
        "%",
        "?",
        "(",
        '"',
        "/",
        "com",
        "n't",
    ],
    " ",
    "\n",
]
texts = st.lists(st.sampled_from(FRAGMENTS) | st.text(max_size=3), max_size=25).map("".join)


@pytest.fixture
def chart(pipeline):
    return lambda text, lines=False: pipeline.tokenizer.tokenize(Texts.of(text), lines)


def classes(chart):
    return {
        chart.forms[form]: chart.classes[kind]
        for form, kind in zip(chart.edge_form, chart.edge_class, strict=True)
    }


def sure_ends(chart):
    return [chart.forms[form] for form in chart.atom_form[chart.boundary == np.inf]]


@pytest.mark.parametrize(
    ("token", "kind"),
    [
        ("5,000.25", "number"),
        ("٣٫٥"[0], "number"),
        ("3/4", "fraction"),
        ("12.5%", "percentage"),
        ("US$40", "price"),
        ("40€", "price"),
        ("2020-05-12", "date"),
        ("3:29", "time"),
        ("report.final.pdf", "file"),
        ("отчёт.pdf", "file"),
        ("josé@пример.org", "email"),
        ("https://example.org/wiki/A_(b)?x=1#top", "url"),
        (":-)", "emoticon"),
        ("👩‍👩‍👧", "emoji"),
        ("🇫🇷", "emoji"),
        ("Mr.", "abbreviation"),
        ("Li-ion", "hyphenated"),
        ("Ελλάδα", "word"),
    ],
)
def test_each_class_is_an_edge(chart, token, kind):
    assert classes(chart(f"see {token}, please"))[token] == kind


def test_the_chart_keeps_every_tokenisation(chart):
    assert set(classes(chart("$5,000"))) >= {"$5,000", "$", "5,000", "5", ",", "000"}


def test_only_words_outside_the_lexicon_are_unknown(chart):
    found = chart("They blogged 12 florps")
    assert [found.forms[form] for form in found.edge_form[found.edge_unknown]] == ["florps"]


@pytest.mark.parametrize(
    ("text", "ends"),
    [
        ("It rained. We left", [".", "left"]),
        ("Ask Mr. Brown", ["Brown"]),
        ("In the U.S. Senate at 5 p.m. Monday", ["Monday"]),
        ("“We are closed.” Nobody moved.", ["”", "."]),
        ("(It was shut.) We left", [")", "left"]),
        ("It is 5.2 Mb", ["Mb"]),
        ("A heading\r\n\r\nSome\r\ntext", ["heading", "text"]),
        ("http://example.org/a.html#24", ["http://example.org/a.html#24"]),
    ],
)
def test_sure_sentence_ends(chart, text, ends):
    assert sure_ends(chart(text)) == ends


def test_a_covered_full_stop_stays_doubtful(chart):
    found = chart("at 5 p.m. Then")
    assert np.isfinite(found.boundary[-2])
    assert found.boundary[-2] > found.boundary[0]


def test_in_lines_only_a_line_ends_a_sentence(chart):
    assert sure_ends(chart("One. Two\nThree", lines=True)) == ["Two", "Three"]


@given(texts, st.integers(0, 40))
def test_both_traversals_find_the_same_chart(pipeline, text, cut):
    shown = visible(text)
    cuts = np.array([min(cut, len(shown.kind)), len(shown.kind)], np.int32)
    fast, slow = (
        way.traverse(pipeline.tokenizer.automata, shown, cuts) for way in (implicit, explicit)
    )
    assert fast.atoms.tolist() == slow.atoms.tolist()
    assert fast.edges.tolist() == slow.edges.tolist()


@given(texts)
def test_whatever_lies_between_atoms_is_blank(pipeline, text):
    found = pipeline.tokenizer.tokenize(Texts.of(text))
    gaps = zip([0, *found.atom_end], [*found.atom_start, len(text)], strict=True)
    between = "".join(text[start:end] for start, end in gaps)
    assert all(
        classify(c)[1] in (Kind.Space, Kind.Newline, Kind.Paragraph, Kind.Invisible)
        for c in between
    )
    assert (found.atom_start < found.atom_end).all()


def test_an_overlong_sentence_is_split_at_its_pause_and_marked(chart):
    assert sure_ends(chart("word " * 150 + "; " + "word " * 150)) == ["word"]
    assert sure_ends(chart("word " * 150 + "! " + "word " * 150)) == ["!", "word"]
    found = chart("word " * 600 + "; " + "word " * 600)
    assert sure_ends(found) == [";", "word"]
    assert found.atom_gap[600] == Gap.SPACE | Gap.FORCED
    assert np.diff(chart("7." * 5000).spans).max() <= MAX_SPAN


@pytest.mark.parametrize(
    ("text", "token"),
    [("an inter-\nnational deal", "international"), ("a flor\u00ad\r\nping deal", "florping")],
)
def test_a_word_is_rejoined_across_a_line_break(chart, text, token):
    found = chart(text)
    assert found.forms[found.atom_form[1]] == token
    assert text[found.atom_end[1] :] == " deal"


def test_a_real_hyphen_at_a_line_break_stays(chart):
    assert list(classes(chart("a well-\nknown deal"))) == list(classes(chart("a well-known deal")))


def test_a_users_term_is_the_only_path(pipeline):
    tokenizer = pipeline.tokenizer.knowing(
        UserWords([["heart attack", "", ""], ["COVID-19", "", ""]])
    )
    found = tokenizer.tokenize(Texts.of("Heart\n attack after covid-19, not heart\n\nattack"))
    assert list(classes(found)) == [
        "Heart attack",
        "after",
        "covid-19",
        ",",
        "not",
        "heart",
        "attack",
    ]
