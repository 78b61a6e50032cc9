"""Does the synonyms file help search? python bench/search.py FOLDER_FOR_WORKSPACES

A real Solr, from $LEXKIN_SOLR, ranks each collection with the configuration of docs/search.md.
"""

import gzip
import json
import os
import re
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import mean
from urllib.parse import urlencode

from setting import DATA, built, records, table

from lexkin import Thesaurus

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from search_engines import call, solr

COLLECTIONS = ("cranfield", "med", "npl")
DEPTH = 1000  # results of a query


def average_precision(core: str, query: str, relevant: set[str]) -> float:
    words = re.sub(r"[^\w']+", " ", query.lower())  # other signs are Solr's own syntax
    asked = urlencode({"q": words, "df": "text", "fl": "id", "rows": DEPTH})
    hits = call(f"{core}/select?{asked}")["response"]["docs"]
    ranks = [rank for rank, hit in enumerate(hits, 1) if hit["id"] in relevant]
    return sum(found / rank for found, rank in enumerate(ranks, 1)) / len(relevant)


def mean_average_precision(core: str, collection: Path) -> float:
    with gzip.open(collection / "docs.jsonl.gz", "rt", encoding="utf-8") as lines:
        call(f"{core}/update?commit=true", [json.loads(line) for line in lines])
    relevant = defaultdict(set)
    for row in records(collection / "qrels.tsv"):
        if int(row["grade"]) > 0:
            relevant[row["query"]].add(row["document"])
    queries = {row["query"]: row["text"] for row in records(collection / "queries.tsv")}
    return mean(average_precision(core, queries[name], ids) for name, ids in relevant.items())


def scored(name: str, folder: Path) -> list[str]:
    thesaurus, cores = Thesaurus(built(f"search/{name}", folder)), {"none": ""}
    with tempfile.TemporaryDirectory() as scratch:
        out = Path(scratch, "synonyms.txt")
        for core in ("plain", "weighted"):
            thesaurus.export("solr", out, weighted=core == "weighted")
            cores[core] = out.read_text(encoding="utf-8")
        with solr(Path(os.environ["LEXKIN_SOLR"]), out.parent, cores) as base:
            none, *others = (
                mean_average_precision(f"{base}/{core}", DATA / "search" / name) for core in cores
            )
    return [name, f"{none:.3f}", *(f"{other / none - 1:+.1%}" for other in others)]


if __name__ == "__main__":
    rows = [scored(name, Path(sys.argv[1])) for name in COLLECTIONS]
    table(["collection", "MAP without synonyms", "plain", "weighted"], rows)
