"""What the user says of a concept holds, in every answer."""

import pytest
from harness import answer, lexkin
from owned import imported, linked, names, notices, state

from lexkin import ConflictError, InputError, Thesaurus, UnknownWordError
from lexkin.explorer.concept_page import _fields as editor_fields

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture
def thesaurus(own_clinic):
    return Thesaurus(own_clinic)


def test_accepting_keeps_the_concept_as_it_was_shown(thesaurus):
    for before in thesaurus.concepts(12):
        thesaurus.accept(before.id)
        after = thesaurus.concept(before.id)
        assert after.status == "accepted"
        for field in ("id", "label", "definition", "broader", "related", "opposites", "topic"):
            assert getattr(after, field) == getattr(before, field)
        assert names(after) == names(before)
        assert thesaurus.accept(before.id) is None
        assert before.id not in [c.id for c in thesaurus.concepts(500, status="proposed")]
        assert thesaurus.entry(f"{before.label}|{before.upos}").decision == "accept"


def test_a_rejected_concept_is_in_no_answer_and_comes_back_whole(thesaurus):
    before = thesaurus.concept("paracetamol")
    thesaurus.reject("acetaminophen")
    assert {"paracetamol", "acetaminophen"}.isdisjoint(t.term for t in thesaurus.terms(500))
    assert before.id not in [concept.id for concept in thesaurus.concepts(500)]
    assert [concept.id for concept in thesaurus.concepts(status="rejected")] == [before.id]
    with pytest.raises(InputError, match="was rejected"):
        thesaurus.edit("aspirin", related=[before.id])
    thesaurus.accept(before.id)
    assert (names(thesaurus.concept("paracetamol")), thesaurus.decisions()) == (names(before), [])


def test_an_edit_sets_names_texts_and_links(thesaurus):
    id_ = thesaurus.concept("tumor").id
    thesaurus.edit(
        "tumor",
        preferred="neoplasm",
        deprecated=["tumour"],
        definition="A growth.",
        source="Our board",
        note="Say which kind.",
        broader="disease",
        related=["liver"],
    )
    thesaurus.edit(id_, language="fr", preferred="tumeur")
    found = thesaurus.concept("tumours")
    assert (found.id, found.label, names(found, "deprecated")) == (id_, "neoplasm", ["tumour"])
    assert names(found, "preferred") == ["neoplasm", "tumeur"]
    assert (found.definition.text, found.definition.document) == ("A growth.", "Our board")
    assert (linked(found, "broader"), linked(found, "related")) == (["disease"], ["liver"])
    assert "neoplasm" in linked(thesaurus.concept("disease"), "narrower")
    assert linked(thesaurus.concept("liver"), "related") == ["neoplasm"]
    assert thesaurus.concept("disease").status == "proposed"
    assert thesaurus.entry("tumor").hierarchy[-1] == "disease"
    thesaurus.edit("liver", related=[])
    assert thesaurus.concept(id_).related == []


def test_a_name_that_is_taken_out_is_a_concept_of_its_own(thesaurus):
    before = thesaurus.concept("paracetamol")
    for kept in names(before):
        thesaurus.edit(before.id, preferred=kept)
        thesaurus.edit(before.id, admitted=[])
        (other,) = set(names(before)) - {kept}
        rest = thesaurus.concept(other)
        assert (names(rest), rest.status) == ([other], "proposed")
        assert rest.id != before.id == thesaurus.concept(kept).id
        assert thesaurus.concept(rest.id) == rest


def test_a_cleared_definition_is_not_filled_in_from_the_corpus(thesaurus):
    defined = next(concept for concept in thesaurus.concepts(100) if concept.definition)
    thesaurus.edit(defined.id, definition="")
    assert thesaurus.concept(defined.id).definition is None
    assert [p.kind for p in thesaurus.problems() if p.kind != "orphan"] == ["no definition"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda t: t.edit("leg", broader=["arm"]), "under itself: “leg” under “arm” under “liver”"),
        (lambda t: t.edit("leg", broader=["leg"]), "itself"),
        (lambda t: t.edit("arm", related=["leg"]), "both related to “leg” and under it"),
        (lambda t: t.edit("leg", opposites=["liver"]), "both the opposite of “leg” and under it"),
        (lambda t: t.edit("leg", broader=["dish"]), "“arm” cannot be both related to “dish”"),
        (lambda t: t.merge("arm", "leg"), "under itself"),
        (lambda t: t.decide("accept", "leg", "broader", "arm"), "under itself"),
        (lambda t: t.decide("accept", "leg", "opposite", "arm"), "both the opposite of"),
        (lambda t: t.edit("leg", admitted=["limb"], deprecated=["limb"]), "both admitted and dep"),
        (lambda t: t.edit("leg", deprecated=["leg"]), "give another in its place"),
        (lambda t: t.edit("leg", preferred=" "), "cannot be empty"),
        (lambda t: t.edit("leg", broader=["nosuch:noun"]), "no concept has the id"),
    ],
)
def test_a_cycle_or_a_contradiction_is_refused_with_its_reason(thesaurus, change, reason):
    thesaurus.edit("arm", broader=["liver"], related=["dish"])
    thesaurus.edit("liver", broader=["leg"])
    with pytest.raises(InputError, match=reason):
        change(thesaurus)
    assert len(thesaurus.history()) == 2


@pytest.mark.parametrize("second", ["narrower", "synonym", "opposite", "alike"])
def test_decisions_that_contradict_each_other_are_refused(thesaurus, second):
    thesaurus.decide("accept", "zebra", "broader", "dish")
    with pytest.raises(InputError, match="cannot"):
        thesaurus.decide("accept", "zebra", second, "dish")
    assert len(thesaurus.decisions()) == 1


def test_an_imported_cycle_is_listed_and_stops_no_other_edit(thesaurus, tmp_path):
    imported(thesaurus, tmp_path, "Term | Broader", "arm | leg", "leg | arm", "dish | ")
    assert [p.kind for p in thesaurus.problems() if p.kind != "no definition"] == [
        "cycle",
        "orphan",
    ]
    thesaurus.edit("arm", definition="A limb.")
    thesaurus.edit("arm", broader=[])
    assert "cycle" not in [problem.kind for problem in thesaurus.problems()]


def test_a_label_that_the_corpus_lacks_gets_a_notice(thesaurus):
    with notices() as told:
        thesaurus.edit("aspirin", admitted=["ASA", "new drugs"])
        thesaurus.decide("accept", "zebra")
        thesaurus.decide("accept", "in a dish")
    assert told == ["the corpus does not have “ASA”", "the corpus does not have “zebra”"]


def test_an_edit_guesses_at_no_concept(thesaurus):
    assert thesaurus.concept("heart-failure").label == "heart failure"
    with pytest.raises(UnknownWordError):
        thesaurus.accept("heart failur")


def test_two_editors_lose_nothing(thesaurus, own_clinic):
    seen = {"admitted": [], "definition": "", "note": ""}
    Thesaurus(own_clinic).edit("dish", admitted=["plate"], definition="Theirs.", seen=seen)
    thesaurus.edit("dish", admitted=["bowl"], definition="", note="Mine.", seen=seen)
    found = thesaurus.concept("dish")
    assert (names(found), found.definition.text) == (["dish", "plate", "bowl"], "Theirs.")
    with pytest.raises(ConflictError, match="Theirs"):
        thesaurus.edit("dish", definition="Mine.", seen=seen)


def test_a_merge_keeps_names_definitions_links_and_both_ids(thesaurus):
    thesaurus.edit("renal failure", definition="One.", broader=["disease"], deprecated=["RF"])
    thesaurus.edit("kidney failure", definition="Two.", broader=[])
    thesaurus.edit("dish", broader=["renal failure"])
    gone = thesaurus.concept("renal failure").id
    thesaurus.merge("renal failure", into="kidney failure")
    found = thesaurus.concept(gone)
    assert (found.label, names(found, "deprecated")) == ("kidney failure", ["RF"])
    assert [(n.kind, n.text) for n in found.notes] == [("definition", "Two."), ("note", "One.")]
    assert (linked(found, "broader"), linked(found, "narrower")) == (["disease"], ["dish"])
    assert found.count == 12


def test_a_split_gives_a_word_two_meanings(thesaurus):
    new = thesaurus.split("dish", "dish", definition="Food.").concepts[0]
    assert len({concept.id for concept in thesaurus.meanings("dish")}) == 2
    assert thesaurus.concept(new).definition.text == "Food."
    assert [p.message for p in thesaurus.problems() if p.kind == "shared label"] == [
        "“dish” is a name of 2 concepts"
    ]
    with pytest.raises(InputError, match="give one's id"):
        thesaurus.reject("dish")
    thesaurus.reject(new)
    assert "dish" in [term.term for term in thesaurus.terms(500)]


def test_decisions_and_edits_take_each_other_in(thesaurus):
    thesaurus.decide("accept", "dish", "synonym", "zebra")
    thesaurus.edit("dish", definition="A vessel.")
    thesaurus.decide("accept", "dish", "synonym", "leg")
    thesaurus.decide("accept", "dish", "broader", "arm")
    found = thesaurus.concept("leg")
    assert (names(found), linked(found, "broader")) == (["dish", "zebra", "leg"], ["arm"])
    thesaurus.edit("dish", admitted=["zebra"], broader=[])
    assert (thesaurus.concept("dish").broader, names(thesaurus.concept("leg"))) == ([], ["leg"])
    assert [decision.other for decision in thesaurus.decisions()] == ["zebra"]
    thesaurus.decide("reject", "dish", "synonym", "zebra")
    assert names(thesaurus.concept("dish")) == ["dish"]
    thesaurus.decide("reject", "dish")
    assert [concept.label for concept in thesaurus.concepts(status="rejected")] == ["dish"]


@pytest.mark.slow
def test_the_commands_do_the_same(thesaurus, own_clinic):
    before = state(thesaurus)
    said = lexkin("edit", own_clinic, "tumor", "--deprecate", "tumour", "--broader", "disease")
    assert "added the deprecated name “tumour”" in said.stdout
    lexkin("edit", own_clinic, "tumor", "--admit", "lump", "--unlink", "disease")
    found = thesaurus.concept("tumor")
    assert (names(found), found.broader) == (["tumor", "tumour", "lump"], [])
    assert "one thing" in lexkin("edit", own_clinic, "tumor", code=2).stderr
    assert [change["number"] for change in answer("history", own_clinic, "lump")] == [2, 1]
    lexkin("undo", own_clinic)
    thesaurus.undo()
    assert state(thesaurus) == before


def test_a_proposed_link_gives_way_to_the_users(thesaurus):
    assert linked(thesaurus.concept("heart failure"), "narrower")
    child = thesaurus.concept("congestive heart failure")
    thesaurus.edit(child.id, related=child.broader)
    found = thesaurus.concept(child.id)
    assert (found.related, found.broader) == (child.broader, [])


def test_one_regional_variety_leaves_another_alone(thesaurus):
    id_ = thesaurus.add("color", language="en-US", definition="American.").concepts[0]
    thesaurus.edit(id_, language="en-GB", preferred="colour", definition="British.")
    found = thesaurus.concept(id_)
    assert (set(names(found, "preferred")), len(found.notes)) == ({"color", "colour"}, 2)
    seen = editor_fields(found, "en-GB", is_corpus_language=True)
    assert (seen["preferred"], seen["definition"]) == ("colour", "British.")


def test_a_split_makes_no_deprecated_name_the_preferred_one(thesaurus):
    thesaurus.edit("dish", deprecated=["plate"])
    with pytest.raises(InputError, match="no name left to prefer"):
        thesaurus.split("dish", "dish", keep=False)


def test_a_name_can_be_replaced_and_taken_away_at_once(thesaurus):
    thesaurus.edit("dish", preferred="plate", admitted=[], seen={"admitted": ["dish"]})
    assert names(thesaurus.concept("plate")) == ["plate"]


def test_a_name_may_be_given_its_part_of_speech(thesaurus):
    thesaurus.edit("dish", deprecated=["push|NOUN"])
    found = thesaurus.check_text("You must push the lever. The push was hard.")
    assert [finding.sentence for finding in found] == ["The push was hard."]


def test_a_deprecated_plural_is_not_the_adjective(thesaurus):
    thesaurus.add("grid", deprecated=["mains"])
    found = thesaurus.check_text(
        "Open the main valve. The main shaft turns. Connect it to the mains."
    )
    assert [finding.found for finding in found] == ["mains"]
