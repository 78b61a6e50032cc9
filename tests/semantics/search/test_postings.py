import numpy as np
import pytest

from lexkin_semantics.search import building
from lexkin_semantics.store.database import Resources


@pytest.mark.parametrize("at_once", [1, 300, 5000])
def test_postings_do_not_depend_on_the_memory(monkeypatch, at_once):
    monkeypatch.setattr(building, "_BYTES_TO_SORT", Resources().room // at_once)
    monkeypatch.setattr(building, "_CHUNK", 64)
    kind = (np.random.default_rng(0).zipf(1.5, 1000) % 50).astype(np.uint8)
    found = building._postings(kind, np.bincount(kind), Resources())
    assert np.concatenate(list(found)).tolist() == np.argsort(kind, kind="stable").tolist()
