import json

import pyarrow

from lexkin_semantics.relations.excerpt import _quotes


def test_a_relation_that_rests_on_a_name_that_is_gone_is_found():
    sources = {
        ("shared name", "both mean Flux valve"): True,
        ("definition", "flux gate (FG)"): True,
        ("shared name", "both mean reflux valve"): False,
        ("pattern", "Y such as X"): False,
        ("dictionary", "a flux valve"): False,
    }
    column = pyarrow.chunked_array([[json.dumps([source]) for source in sources]])
    assert _quotes(column, {"flux valve", "fg", "x"}).tolist() == list(sources.values())
    assert not _quotes(column, set()).any()
