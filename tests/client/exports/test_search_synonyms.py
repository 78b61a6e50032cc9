"""What goes into the search engines' synonyms, and what must not."""

import pytest
from harness import lexkin, write_jsonl

from lexkin import Thesaurus

FILLER = "The clerk opened the door and counted the boxes. " * 40
PASSAGES = {
    # Each of these derivations stands in the same passage as its base.
    "together": "A reader can subscribe to the list. The subscription lasts a year. "
    "The lists form a hierarchy. A hierarchical order helps.",
    # These are about different things, in different documents.
    "settings": "A global variable holds the limit. Users apply the patch.",
    "travel": "She sailed around the globe. The application crashed.",
    "meetings": "They met at noon. We meet daily. The meeting was short. Meetings are dull.",
}


def exported(folder, out, **options):
    Thesaurus(folder).export("solr", out / "synonyms.txt", **options)
    return (out / "synonyms.txt").read_text(encoding="utf-8")


def rules(text):
    pairs = (line.split(" => ") for line in text.splitlines() if not line.startswith("#"))
    return {left: right.split(", ")[1:] for left, right in pairs}


@pytest.mark.slow
def test_a_derivation_needs_the_corpus_to_confirm_it(tmp_path):
    texts = [*PASSAGES.items(), *((f"filler-{number}", FILLER) for number in range(5))]
    corpus, folder = write_jsonl(tmp_path / "texts.jsonl", texts), tmp_path / "workspace"
    lexkin("run", corpus, "--out", folder, "--rounds", 0, "--workers", 1)
    found = rules(exported(folder, tmp_path))
    assert found["subscribe"] == ["subscription"]
    assert found["hierarchy"] == ["hierarchical"]
    unconfirmed = {"global", "globe", "apply", "application"}
    assert {*unconfirmed, "meeting"}.isdisjoint(found)
    assert "subscription|0.60" in rules(exported(folder, tmp_path, weighted=True))["subscribe"]


@pytest.mark.parametrize(
    ("name", "written"),
    [
        ("return on investment", "return on investment"),
        ("Air/fuel ratio", "air fuel ratio"),
        ("Wilson's disease", "wilson's disease"),
        ("Node.js", "node.js"),
        ("pg_dump", "pg_dump"),
        ("salt, refined", "salt refined"),
        ("K", "k"),
    ],
)
def test_an_accepted_name_goes_in_as_a_tokenizer_cuts_it(own_clinic, tmp_path, name, written):
    Thesaurus(own_clinic).decide("accept", "dish", "synonym", name)
    found = rules(exported(own_clinic, tmp_path))
    assert (found["dish"], found[written]) == ([written], ["dish"])


def test_accepted_names_are_joined_through_each_other_and_outlast_the_limits(own_clinic, tmp_path):
    for pair in (("tumor", "lump"), ("lump", "swelling")):
        Thesaurus(own_clinic).decide("accept", pair[0], "synonym", pair[1])
    found = rules(exported(own_clinic, tmp_path, top=1, min_score=1))
    assert found["tumor"] == ["lump", "swelling"]


def test_an_accepted_name_that_cannot_be_searched_for_is_named_in_a_comment(own_clinic, tmp_path):
    Thesaurus(own_clinic).decide("accept", "dish", "synonym", "F#")
    written = exported(own_clinic, tmp_path)
    assert written.splitlines()[1] == "# Accepted, but an analyser would drop its signs: F#"
    assert {"dish", "f", "f#"}.isdisjoint(rules(written))


def test_words_of_a_topic_are_few_and_light_and_never_beside_a_phrase(workspace, tmp_path):
    weighted = rules(exported(workspace, tmp_path, weighted=True))
    light = {
        form: [boost for other in others if (boost := float(other.partition("|")[2] or 1)) < 0.25]
        for form, others in weighted.items()
    }
    assert 10 < max(map(len, light.values())) <= 20
    assert min(boost for boosts in light.values() for boost in boosts) >= 0.01
    with_phrase = [form for form, others in weighted.items() if " " in "".join([form, *others])]
    assert with_phrase
    assert [form for form in with_phrase if light[form]] == []


def test_the_users_concepts_make_rules_and_forbid_others(own_clinic, tmp_path):
    before = rules(exported(own_clinic, tmp_path))
    assert "tumour" in before["tumor"] and "paracetamol" in before["acetaminophen"]
    (tmp_path / "terms.csv").write_text(
        "Term,Synonyms,Do not use,French\n"
        "zebra,striped horse; ZB,zebu (old),zèbre\n"
        "zinc bath,ZB; Z++,,\n"
        "tumor,,,\ntumour,,,\nparacetamol,,,\n",
        encoding="utf-8",
    )
    Thesaurus(own_clinic).import_vocabulary(tmp_path / "terms.csv")
    text = exported(own_clinic, tmp_path, weighted=True)
    found = {form: {a.partition("|")[0] for a in added} for form, added in rules(text).items()}
    assert found["zebu"] == {"zebra", "striped horse", "zb"}
    assert found["zinc bath"] == {"zb"} and "zb" not in found
    assert "zèbre" not in text and "drop its signs: Z++" in text
    for first, second in (("tumor", "tumour"), ("paracetamol", "acetaminophen")):
        assert second not in found.get(first, ()) and first not in found.get(second, ())
