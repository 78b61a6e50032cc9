from made_concepts import concept

from lexkin_semantics.concepts.tree import MAX_DEPTH, tree


def shape(branches):
    return [(branch.concept.label, shape(branch.below)) for branch in branches]


def test_a_concept_stands_once_under_its_first_parent_that_is_there():
    concepts = [
        concept("puppy", broader=["baby", "dog", "pet"]),
        concept("pet"),
        concept("dog", broader=["animal"]),
    ]
    assert shape(tree(concepts)) == [("pet", []), ("dog", [("puppy", [])])]


def test_a_cycle_hides_no_concept():
    concepts = [
        concept("tail", broader=["hen"]),
        concept("hen", broader=["egg"]),
        concept("egg", broader=["hen"]),
        concept("self", broader=["self"]),
    ]
    assert shape(tree(concepts)) == [("hen", [("tail", []), ("egg", [])]), ("self", [])]


def test_a_line_that_is_too_deep_goes_on_at_the_top():
    concepts = [concept(str(n), broader=[str(n + 1)]) for n in range(2 * MAX_DEPTH)]
    assert [branch.concept.label for branch in tree(concepts)] == ["23", "47"]
