"""The manual's configurations, in a real Solr and a real OpenSearch from conda-forge."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path
from urllib.parse import quote

import pytest
from clinic import DOCUMENTS
from harness import free_port, lexkin
from search_engines import call, documented, running, solr

from lexkin import Thesaurus

pytestmark = pytest.mark.slow
NOBODY = 65534  # OpenSearch refuses to run as root


def installed(variable):
    if variable not in os.environ:
        pytest.skip(f"{variable} does not name the folder of its conda environment")
    return Path(os.environ[variable])


def test_solr_finds_documents_by_synonyms(clinic, workspace, tmp_path):
    prefix = installed("LEXKIN_SOLR")
    cores = {
        name: lexkin("export", source, "--format", "solr", "--out", "-", *options).stdout
        for name, source, *options in (
            ("plain", clinic),
            ("weighted", clinic, "--weighted"),
            ("large", workspace, "--weighted"),
        )
    }
    with solr(prefix, tmp_path, cores) as base:
        for core in ("plain", "weighted"):
            documents = [{"id": name, "text": text} for name, text in DOCUMENTS.items()]
            call(f"{base}/{core}/update?commit=true", documents)
            query = quote("congestive heart failure")
            found = call(f"{base}/{core}/select?df=text&rows=50&q={query}")
            assert "only-short" in {document["id"] for document in found["response"]["docs"]}
        word = re.search(r"(?m)^(\w+) => \w+, \w+\|0\.\d+", cores["large"])[1]
        parsed = call(f"{base}/large/select?df=text&debug=query&q={word}")["debug"]["parsedquery"]
        assert "^0." in parsed


def test_opensearch_finds_documents_by_synonyms(clinic, workspace):
    prefix, port = installed("LEXKIN_OPENSEARCH"), free_port()
    with tempfile.TemporaryDirectory() as name:  # pytest's own folders are closed to other users
        folder = Path(name)
        home = Path(shutil.copytree(prefix / "libexec" / "opensearch", folder / "home"))
        (home / "plugins").mkdir(exist_ok=True)
        Thesaurus(clinic).export("solr", home / "config" / "synonyms.txt")
        Thesaurus(workspace).export("solr", home / "config" / "large.txt")
        as_user = {"user": NOBODY, "group": NOBODY} if os.geteuid() == 0 else {}
        for path in (folder, *folder.rglob("*")) if as_user else ():
            os.chown(path, NOBODY, NOBODY)
        settings = {
            "network.host": "127.0.0.1",
            "http.port": port,
            "transport.port": free_port(),
            "discovery.type": "single-node",
            "cluster.routing.allocation.disk.threshold_enabled": "false",
        }
        command = [home / "bin" / "opensearch", *(f"-E{k}={v}" for k, v in settings.items())]
        environment = {
            "OPENSEARCH_JAVA_HOME": prefix / "lib" / "jvm",
            "OPENSEARCH_JAVA_OPTS": "-Xms512m -Xmx512m -XX:TieredStopAtLevel=1",
            "OPENSEARCH_TMPDIR": folder,
        }
        base = f"http://127.0.0.1:{port}"
        with running(command, [f"{base}/_cluster/health"], folder / "log", environment, **as_user):
            body = documented("json")
            call(f"{base}/clinic", json.loads(body), "PUT")
            assert call(
                f"{base}/large", json.loads(body.replace("synonyms.txt", "large.txt")), "PUT"
            )
            call(f"{base}/clinic/_doc/short?refresh=true", {"text": DOCUMENTS["only-short"]})
            query = {"query": {"match": {"text": "congestive heart failure"}}}
            hits = call(f"{base}/clinic/_search", query)["hits"]["hits"]
            assert [hit["_id"] for hit in hits] == ["short"]
