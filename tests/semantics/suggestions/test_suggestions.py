import dataclasses
import json

import numpy as np
import pytest
from harness import answer, get, lexkin, served

from lexkin import InputError, ModelError, Thesaurus
from lexkin_semantics.concepts.scheme import Scheme
from lexkin_semantics.corpus.corpus import Corpus
from lexkin_semantics.suggestions import general_vectors
from lexkin_semantics.suggestions.general_vectors import GeneralVectors, StoredVectors
from lexkin_semantics.suggestions.meanings import Meanings
from lexkin_semantics.suggestions.resources import FOLDER, bundled_resources
from lexkin_semantics.suggestions.suggester import Suggester
from lexkin_semantics.terms.language import Language
from lexkin_shared.arrays.codec import save

pytestmark = pytest.mark.filterwarnings("ignore:the corpus does not have")

EVERY = 1000


@pytest.fixture(scope="module")
def shared(clinic):
    return Thesaurus(clinic)


@pytest.fixture
def own(own_clinic):
    return Thesaurus(own_clinic)


def others(thesaurus, term, relation="synonym", **options):
    return [found.other for found in thesaurus.suggest(term, relation, **options)]


def reasons(suggestion):
    return " | ".join(evidence.detail for evidence in suggestion.evidence)


@pytest.mark.parametrize(
    ("term", "relation", "first", "reason"),
    [
        ("paracetamol", "synonym", "acetaminophen", "as acetaminophen”"),
        ("COPD", "synonym", "chronic obstructive pulmonary disease", "initials"),
        ("Tumours", "synonym", "tumor", "variants"),
        ("physician", "synonym", "doctor", "both can mean"),
        ("aspirin|NOUN", "broader", "analgesic", "the dictionary has aspirin as a kind of"),
        ("hairline fracture", "broader", "fracture", "by its name"),
    ],
)
def test_the_best_comes_first_with_its_reason(shared, term, relation, first, reason):
    found = shared.suggest(term, relation)
    assert (found[0].term, found[0].relation, found[0].id) == (term, relation, None)
    assert found[0].other.lower().removesuffix("s") == first
    assert reason in reasons(found[0])
    assert sorted(found, key=lambda s: -s.confidence) == found
    assert all(0 <= s.confidence < 1 and s.evidence for s in found)


def test_candidates_are_the_only_answers_and_keep_their_spelling(shared):
    candidates = ["Motor  Cars", "bananas", "", "Motor  Cars"]
    assert others(shared, "automobile", candidates=candidates)[0] == "Motor  Cars"
    assert others(shared, "automobile", candidates=candidates).count("Motor  Cars") == 1
    assert others(shared, "paracetamol", candidates=[]) == []


@pytest.mark.parametrize("relation", ["synonym", "broader"])
@pytest.mark.parametrize(
    ("term", "forms"),
    [
        ("heart failure", ["heart failure", "Heart Failures", "heart-failure"]),
        ("ellipses", ["ellipse"]),
        ("spectrum", ["Spectra"]),
        ("nebula", ["nebulae", "nebulas"]),
    ],
)
def test_neither_the_term_nor_an_inflection_is_suggested(shared, relation, term, forms):
    assert others(shared, term, relation, candidates=forms) == []


@pytest.mark.parametrize("term", ["!!!", "心不全", "\ud800", "the", "C++", "long " * 300])
def test_any_text_may_be_asked_for(shared, term):
    for relation in ("synonym", "broader"):
        assert term not in others(shared, term, relation)


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ([" "], {}, "empty"),
        (["drug", "narrower"], {}, "not one of synonym, broader"),
        (["drug"], {"top": 0}, "at least 1"),
        (["drug"], {"candidates": "aspirin"}, "a list"),
    ],
)
def test_a_wrong_question_is_refused(shared, arguments, options, message):
    with pytest.raises(InputError, match=message):
        shared.suggest(*arguments, **options)


def test_what_was_rejected_is_not_suggested(own):
    own.decide("reject", "paracetamol", "synonym", "acetaminophen")
    own.decide("reject", "aspirin", "broader", "analgesic")
    own.decide("reject", "doctor")
    own.reject(own.add("medic").concepts[0])
    assert "acetaminophen" not in others(own, "paracetamol", top=EVERY)
    assert others(own, "acetaminophen", candidates=["paracetamol"]) == []
    assert others(own, "aspirin", "broader", candidates=["analgesics"]) == []
    assert others(own, "physician", candidates=["doctors", "medic"]) == []


def test_no_parent_lies_below_the_term(own):
    own.add("vehicle")
    own.add("car", broader=["vehicle"])
    own.add("taxi", admitted=["cab"], broader=["car"])
    assert others(own, "vehicles", "broader", candidates=["car", "cab", "motor vehicle"]) == []
    assert others(own, "taxi", "broader", candidates=["cab"]) == []
    assert others(own, "analgesic", "broader", candidates=["aspirin"]) == []
    assert others(own, "car", candidates=["taxi", "vehicle"]) == []
    assert "vehicle" not in others(own, "taxi", "broader")  # its parent implies it


def test_what_the_user_has_said_is_listed_as_sure(own):
    parent = own.add("stock item").concepts[0]
    own.add("zork", admitted=["blorb"], broader=["stock item"])
    own.decide("accept", "heart failure")
    best = own.suggest("zorks", "broader")[0]
    assert (best.other, best.confidence, best.id) == ("stock item", 1, parent)
    assert [(s.other, s.confidence) for s in own.suggest("zork", top=1)] == [("blorb", 1)]
    assert all(s.confidence < 1 for s in own.suggest("heart failure", "broader"))


def test_what_the_user_accepts_improves_the_next_suggestion(own):
    own.add("aisle nine")
    assert "aisle nine" not in others(own, "peach", "broader")
    for fruit in ("plum", "apricot", "pear"):
        own.add(fruit, broader=["aisle nine"])
    best = own.suggest("peach", "broader")[0]
    assert best.other == "aisle nine"
    assert "its neighbours" in reasons(best) and "apricot" in reasons(best)


@pytest.mark.parametrize(
    "lacking", [{"vectors": None}, {"vectors": None, "meanings": Meanings(None)}]
)
def test_a_model_without_vectors_suggests_from_the_rest(clinic, lacking):
    corpus = Corpus(clinic)
    suggester = Suggester(corpus, bundled_resources("en")._replace(**lacking))
    for term, relation, first in (
        ("paracetamol", "synonym", "acetaminophen"),
        ("hairline fracture", "broader", "fracture"),
    ):
        assert suggester.suggest(Scheme(corpus), [term], relation, None, 1)[0].other == first


def test_the_vectors_change_no_fingerprint(model, tmp_path):
    language = Language.of(model)
    assert (language.folder / FOLDER / general_vectors.FILE).exists()
    for path in filter(lambda path: path.is_file(), language.folder.iterdir()):
        (tmp_path / path.name).symlink_to(path)
    assert Language(tmp_path).fingerprint == language.fingerprint
    assert not any(general_vectors.FILE in name for name in model.checksums)


def test_newer_or_damaged_vectors_are_refused(tmp_path):
    path, levels = tmp_path / "vectors.bin", np.ones((1, 2), np.int8)
    save(StoredVectors(general_vectors.FORMAT + 1, ["a"], levels, np.ones(1)), path)
    with pytest.raises(ModelError, match="upgrade lexkin"):
        GeneralVectors.read(path)
    path.write_bytes(path.read_bytes()[:-5])
    with pytest.raises(ModelError, match="damaged"):
        GeneralVectors.read(path)


def test_the_command_reads_candidates_in_any_encoding(clinic, tmp_path):
    (path := tmp_path / "candidates.txt").write_text("café\r\n\r\nkidney\r\n", encoding="utf-16")
    first = answer("suggest", clinic, "coffee shop", "--candidates", path)[0]
    assert (first["term"], first["other"]) == ("coffee shop", "café")
    assert list(first) == ["term", "relation", "other", "confidence", "evidence", "id"]
    path.write_text("\n")
    assert "lists no" in lexkin("suggest", clinic, "x", "--candidates", path, code=1).stderr


@pytest.fixture
def site(clinic):
    yield from served(clinic)


@pytest.mark.slow
def test_the_route_and_the_table_give_what_python_gives(shared, clinic, site):
    found = shared.suggest("aspirin", "broader", candidates=["drug", "analgesic"], top=1)
    asked = "/api/suggest?term=aspirin&relation=broader&candidate=drug&candidate=analgesic&limit=1"
    assert json.loads(get(site + asked)[1]) == [*map(dataclasses.asdict, found)]
    assert get(f"{site}/api/suggest?term=aspirin&relation=alike")[0] == 422
    assert "acetaminophen" in lexkin("suggest", clinic, "paracetamol").stdout
