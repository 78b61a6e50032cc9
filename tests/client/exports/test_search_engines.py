"""The manual's configurations, in a real Solr and a real OpenSearch from conda-forge."""

import os
import re
import shutil
from pathlib import Path
from urllib.parse import urlencode

import pytest
from harness import lexkin
from search_engines import call, opensearch, solr

from lexkin import Thesaurus

pytestmark = pytest.mark.slow

ACCEPTED = [
    ("QoL", "abbreviation", "quality of life"),
    ("AFR", "abbreviation", "air/fuel ratio"),
    ("Wilson's disease", "synonym", "hepatolenticular degeneration"),
    ("IT", "abbreviation", "information technology"),
    ("program", "synonym", "C++"),
]
TEXTS = {
    "tumour": "Removal of the tumour from the liver.",
    "long": "Treatment of congestive heart failure in the old.",
    "short": "Treatment of CHF in the old.",
    "of the heart": "A disease of the heart.",
    "heart disease": "Heart disease is common.",
    "quality": "The quality of life of a patient.",
    "qol": "The QoL of a patient.",
    "ratio": "A lean air/fuel ratio saves petrol.",
    "wilson": "Wilson's disease is rare.",
    "computers": "She studied information technology.",
    "vitamin": "Vitamin C.",
}
WORDS = {
    "tumor": {"tumour"},
    "CHF": {"long", "short"},
    "congestive heart failure": {"long", "short"},
    "QoL": {"quality", "qol"},
    "AFR": {"ratio"},
    "hepatolenticular degeneration": {"wilson"},
    "IT": {"computers"},
    "program": set(),
}
PHRASES = {
    "disease of the heart": {"of the heart"},
    "heart disease": {"heart disease"},
    "heart failure": {"long"},
    "removal of the tumor": {"tumour"},
    "tumor from the liver": {"tumour"},
    "treatment of CHF": {"long", "short"},
    "CHF in the old": {"long", "short"},
    "treatment of congestive heart failure in the old": {"long", "short"},
    "quality of life": {"quality", "qol"},
    "QoL of a patient": {"quality", "qol"},
    "lean AFR": {"ratio"},
    "hepatolenticular degeneration is rare": {"wilson"},
    "liver tumor": set(),
    "old CHF": set(),
}


def installed(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} does not name the folder of its conda environment")
    return Path(os.environ[variable])


def exported(folder, *options):
    return lexkin("export", folder, "--format", "solr", "--out", "-", *options).stdout


@pytest.fixture(scope="module")
def reviewed(clinic, tmp_path_factory):
    folder = shutil.copytree(clinic, tmp_path_factory.mktemp("search") / "clinic")
    for decision in ACCEPTED:
        Thesaurus(folder).decide("accept", *decision)
    return folder


def test_solr_finds_words_and_phrases_by_their_other_names(reviewed, workspace, tmp_path):
    prefix = installed("LEXKIN_SOLR")
    cores = {
        "plain": exported(reviewed),
        "weighted": exported(reviewed, "--weighted"),
        "large": exported(workspace, "--weighted"),
    }
    with solr(prefix, tmp_path, cores) as base:

        def found(core, query):
            asked = urlencode({"q": query, "df": "text", "rows": len(TEXTS)})
            return {hit["id"] for hit in call(f"{base}/{core}/select?{asked}")["response"]["docs"]}

        for core in ("plain", "weighted"):
            documents = [{"id": name, "text": text} for name, text in TEXTS.items()]
            call(f"{base}/{core}/update?commit=true", documents)
        assert {query: found("plain", query) for query in WORDS} == WORDS
        assert {query: found("plain", f'"{query}"') for query in PHRASES} == PHRASES
        for query, wanted in [*WORDS.items(), *((f'"{q}"', ids) for q, ids in PHRASES.items())]:
            assert wanted <= found("weighted", query), query
        word = re.search(r"(?m)^(\w+) => \w+, \w+\|0\.\d+", cores["large"])[1]
        parsed = call(f"{base}/large/select?df=text&debug=query&q={word}")["debug"]["parsedquery"]
        assert "^0." in parsed


def test_opensearch_finds_words_and_phrases_by_their_other_names(reviewed, workspace):
    prefix = installed("LEXKIN_OPENSEARCH")
    with opensearch(prefix, {"clinic": exported(reviewed), "large": exported(workspace)}) as base:

        def found(kind, query):
            body = {"query": {kind: {"text": query}}, "size": len(TEXTS)}
            hits = call(f"{base}/clinic/_search", body)["hits"]["hits"]
            return {hit["_source"]["name"] for hit in hits}

        for name, text in TEXTS.items():
            call(f"{base}/clinic/_doc?refresh=true", {"name": name, "text": text})
        for kind, wanted in (("match", WORDS), ("match_phrase", PHRASES)):
            assert {query: found(kind, query) for query in wanted} == wanted
