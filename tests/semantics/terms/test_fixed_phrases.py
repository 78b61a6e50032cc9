import pytest
from harness import lexkin

from lexkin import Thesaurus

pytestmark = pytest.mark.slow

FRAMES = (
    "The report describes {} in detail.",
    "Nobody had heard of {} before.",
    "They wrote about {}, too.",
)
TERMS = [
    "strontium 90", "Apollo 11", "ISO 9001", "connexin 43",
    "hepatitis B", "factor VIII", "protein kinase C", "troponin I",
    "the price/earnings ratio", "the input/output controller", "the signal/noise threshold",
    "the Securities and Exchange Commission", "the Bank for International Settlements",
    "the Centers for Disease Control and Prevention", "the Convention on Biological Diversity",
    "the health and safety officer", "the search and rescue team", "the pick and place machine",
    "a barrier to entry", "value at risk", "cash on delivery", "a lender of last resort",
    "in situ hybridisation", "an ad hoc committee", "de novo synthesis", "ex vivo perfusion",
    "max_wal_size", "std::string", "F#", "Notepad++",
    "the Ministry of Agriculture, Fisheries and Food", "the Food, Drug and Cosmetic Act",
    "a flight to the suburbs", "supply and demand", "the up/down counter", "cytochrome c",
    "the prisoner's dilemma", "Kepler's third law",
]  # fmt: skip
LOOSE = """Cats and dogs sat outside. The cats slept. We fed the dogs.
The cook bought salt and olive oil. Olive oil is dear. She likes olive oil. He sells olive oil.
We left a parcel on deck. The nurse gave the child 200 tablets. It is the novel I read.
Look at Figure 301. Look at Figure 301 again. The farmer's tractor broke."""
SPELLINGS = """The server writes a redo log (RDL). Each redo-log is kept.
We copy the Redo Log at night.
The RDL is large. The RDL is full. Nobody reads the rdl. The rdl is old. A torn rdl is useless.
We read the Basic Object Notation Encoding (BONE). The BONE is long.
The dog has a bone. The bone is big."""


@pytest.fixture(scope="module")
def terms(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fixed")
    lines = [frame.format(term) for term in TERMS for frame in FRAMES]
    (folder / "text.txt").write_text("\n\n".join([*lines, LOOSE, SPELLINGS]))
    lexkin("run", folder / "text.txt", "--out", folder / "workspace", "--workers", 1)
    return Thesaurus(folder / "workspace").terms(100_000)


@pytest.fixture(scope="module")
def forms(terms):
    return {form.lower() for term in terms for form in term.forms}


def test_a_fixed_phrase_is_a_term(forms):
    bare = [t.removeprefix("the ").removeprefix("a ").removeprefix("an ").lower() for t in TERMS]
    assert [term for term in bare if term not in forms] == []


def test_the_stump_of_a_fixed_phrase_is_no_term(forms):
    stumps = {"safety officer", "rescue team", "exchange commission", "earnings ratio"}
    assert forms & (stumps | {"situ hybridisation", "hoc committee", "novo synthesis"}) == set()


def test_words_that_only_meet_are_no_term(forms):
    loose = {"cats and dogs", "salt and olive oil", "parcel on deck"}
    assert forms & (loose | {"child 200", "novel i", "figure 301", "farmer's tractor"}) == set()
    assert "olive oil" in forms


def test_a_piece_of_a_name_is_no_term(forms):
    assert forms & {"drug and cosmetic act", "centers for disease control"} == set()


def test_one_entry_holds_hyphenations_and_capitals_unless_they_make_another_word(terms):
    entries = [set(term.forms) for term in terms]
    assert {"redo log", "redo-log", "Redo Log"} in entries
    assert {"RDL", "rdl"} in entries
    assert {"BONE"} in entries
    assert {"bone"} in entries
