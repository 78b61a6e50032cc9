from made_concepts import concept

from lexkin_semantics.concepts.tree import tree


def shape(branches):
    return [(branch.concept.label, shape(branch.below)) for branch in branches]


def test_a_concept_stands_once_under_its_first_parent_that_is_there():
    concepts = [
        concept("puppy", broader=["baby", "dog", "pet"]),
        concept("pet"),
        concept("dog", broader=["animal"]),
    ]
    assert shape(tree(concepts)) == [("pet", []), ("dog", [("puppy", [])])]
