import shutil

import numpy as np
import pytest
from harness import answer, lexkin

from lexkin import Thesaurus
from lexkin_semantics.terms.language import Language
from lexkin_semantics.terms.ranking import Ranking, read_weights
from lexkin_shared.errors import ModelError

pytestmark = pytest.mark.slow

PAGE = """<h1>Chapter {n}</h1><h2>Learning Goals</h2>
<p>This chapter explains how a mill works. Figure {n} shows the mill of Mr. Okonkwo in Lisbon.
Okonkwo bought the mill from Marta. Then Marta moved to Kenya, and Okonkwo stayed in Lisbon.</p>
<p>The miller opens the sluice gate in the morning. The miller cleans the grain chute at noon.
The miller oils the gear shaft at night. The miller checks the drive belt on Sundays.</p>
<p>The table in the kitchen is made of oak. The miller puts a sack on the table.</p>
<p>The program calls <code>grind</code> twice. It stores the weight in sack_weight.
The angle φ grows. The β blocker helps. The TNF-α rises.</p>{more}"""
MORE = [
    "<p>The water passes the <dfn>sluice gate</dfn> first.</p>",
    "<p>A grain chute is a wooden channel that carries grain to the stones.</p>",
    "<p>The boy touched the gear shaft. The boy touched the drive belt.</p>",
    "<p>The Rural Credit Fund (RCF) lent the money.</p>",
]


@pytest.fixture(scope="module")
def mill(tmp_path_factory):
    folder = tmp_path_factory.mktemp("mill")
    (folder / "in").mkdir()
    for n, more in enumerate(MORE, 1):
        (folder / "in" / f"{n}.html").write_text(PAGE.format(n=n, more=more))
    for word in ("rain", "snow", "hail", "thaw"):
        (folder / "in" / f"{word}.html").write_text(f"<h2>Learning Goals</h2><p>It may {word}.</p>")
    lexkin("run", folder / "in", "--out", folder / "mill", "--rounds", 0, "--workers", 1)
    return {term.term: term for term in Thesaurus(folder / "mill").terms(1000)}


@pytest.mark.parametrize(
    ("category", "terms"),
    [
        ("name", ["Okonkwo", "Marta", "Lisbon", "Kenya"]),
        ("code", ["grind", "sack_weight", "φ"]),
        ("furniture", ["Figure", "chapter", "Learning Goals"]),
        ("term", ["mill", "table", "sluice gate", "RCF", "β blocker", "TNF-α"]),
    ],
)
def test_each_term_has_its_category(mill, category, terms):
    assert {term: mill[term].category for term in terms} == dict.fromkeys(terms, category)


def test_what_is_marked_or_defined_beats_what_is_only_as_frequent(mill):
    for told in ("sluice gate", "grain chute"):
        assert mill[told].score > max(mill["gear shaft"].score, mill["drive belt"].score)


def test_names_code_and_furniture_come_after_the_concepts(mill):
    best_other = max(term.score for term in mill.values() if term.category != "term")
    assert best_other < min(mill["sluice gate"].score, mill["grain chute"].score)


def test_a_manuals_best_terms_are_no_code(workspace):
    found = answer("terms", workspace, "--top", 30)
    assert {term["category"] for term in found} == {"term"}


def test_a_feature_without_a_weight_is_an_error(model):
    ranking = Ranking([], {"never heard of": np.zeros(0)}, np.zeros(0, bool))
    with pytest.raises(ModelError, match="no weights for 'never heard of'"):
        ranking.scores(read_weights(Language.of(model)))


def test_a_model_borrows_the_english_weights_unless_it_has_its_own(model, tmp_path):
    english = Language.of(model)
    assert read_weights(Language(tmp_path)) == read_weights(english)
    shutil.copy(english.folder / "ranking.tsv", tmp_path)
    with (tmp_path / "ranking.tsv").open("a") as table:
        table.write("count\tmany\t0\n")
    with pytest.raises(ModelError, match="'count' needs two numbers"):
        read_weights(Language(tmp_path))
