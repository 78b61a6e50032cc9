"""Floors for suggestions, beside a real thesaurus on which no weight was fitted."""

import importlib

import pytest
from harness import ROOT, lexkin

pytestmark = pytest.mark.slow


def test_synonyms_and_parents_in_agriculture(data, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "bench")
    benchmark = importlib.import_module("suggestions")
    documents = data / "thesauri" / "agriculture" / "docs.jsonl.gz"
    lexkin("run", documents, "--out", tmp_path / "reports", "--rounds", 0)
    scores = benchmark.scores(tmp_path / "reports", benchmark.Gold("agriculture"))
    _, synonym_in_five, _, parent_in_five_alone, parent_first, parent_in_five = scores
    assert synonym_in_five >= 80
    assert parent_first >= 55
    assert parent_in_five >= max(85, parent_in_five_alone + 25)
