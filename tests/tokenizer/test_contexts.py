from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexkin_shared.errors import InputError
from lexkin_shared.payloads.chart import Texts
from lexkin_tokenizer.training.context_rules import read_context_rules


@pytest.mark.parametrize(
    "text",
    [
        "The town was rebuilt in stone.[12][13] |Trade returned.",
        "It was called “the pit.”[citation needed] |Few went there.",
        "Statins lower the risk.3–5 |Diet does too.",
        "The effect faded (n = 40).17, 18 |We stopped the trial.",
        "Nobody has repeated it.⁴ |A new attempt is planned.",
        "The gel ran for 3 h. |Bands were cut out.",
        "The sample was cooled to 4 K. |Resistance vanished.",
        "Liver is a source of vitamin D. |Sunlight is another.",
        "The pump failed.|Engineers replaced it.",
        "The shares went to Ardent Ltd. |The price was not disclosed.",
        "It runs on version 3.2 Final and later.",
        "The essay was by T. Eliot and W. Auden.",
        "The strain of S. aureus resisted.",
        "Many Bacillus spp. form spores.",
        "Rats got 2 mg s.c. twice a day.",
        "See Eq. 4 and Tab. 2 for the values.",
        "The claim fails under Fed. R. Evid. 702 as well.",
        "It appeared in J. Mol. Biol. 215 that year.",
        "The court followed Marsh v. Alabama in this.",
    ],
)
def test_sentences_end_where_the_writer_ended_them(parse, text):
    found = parse(text.replace("|", ""))
    assert [sentence.text for sentence in found] == [part.strip() for part in text.split("|")]


@pytest.mark.parametrize(
    "token", ["V600E", "H5N1", "RX100M", "p21", "5G", "F#", "C++", "String.IsNullOrEmpty", "i.p."]
)
def test_a_technical_token_stays_whole(parse, token):
    (sentence,) = parse(f"They used {token} in the second test.")
    assert sentence.tokens[2].form == token


PARTS = [*"aAvV.. [] 12,¹\n+#", "\n\n", "Fed. ", "R. ", " v. ", "word", "Word", "X2", "i.v."]


@given(st.lists(st.sampled_from(PARTS), max_size=30).map("".join), st.booleans())
def test_the_rules_leave_a_path_over_every_text(pipeline, text, lines):
    chart = pipeline.tokenizer.tokenize(Texts.of(text), lines)
    reached = {0}
    for first, last in zip(chart.edge_first.tolist(), chart.edge_last.tolist(), strict=True):
        reached |= {last + 1} if first in reached else set()
    assert set(chart.spans.tolist()) <= reached


def test_a_linguists_rule_takes_effect(pipeline, tmp_path):
    (path := tmp_path / "contexts.toml").write_text("[semicolon]\npattern = '(?P<end>;)'\n")
    tokenizer = replace(pipeline.tokenizer, rules=read_context_rules(path))
    assert tokenizer.tokenize(Texts.of("one; two")).spans.tolist() == [0, 2, 3]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("pattern = '(?P<end>'", r"rule \[mine\]: missing \)"),
        ("pattern = '(?P<stop>x)'", "name its groups from token"),
        ("pattern = '(?P<end>x)'\nweight = 2", "takes only pattern, odds"),
        ("pattern = ", "line 2"),
    ],
)
def test_a_faulty_rule_is_named(tmp_path, rule, message):
    (path := tmp_path / "contexts.toml").write_text(f"[mine]\n{rule}\n")
    with pytest.raises(InputError, match=message):
        read_context_rules(path)
