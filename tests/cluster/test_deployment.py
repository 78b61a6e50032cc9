"""The Compose file's own commands and settings, run as local processes, watched by Prometheus."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
import urllib.parse
import urllib.request
from contextlib import ExitStack
from pathlib import Path

import pytest
import yaml
from harness import LEXKIN, ROOT, Server, answer, eventually, free_port, lexkin, need

COMPOSE, DEPLOY = ROOT / "docker-compose.yml", ROOT / "deploy"
DASHBOARDS = runpy.run_path(str(DEPLOY / "render_dashboards.py"))
PASSWORD = "s3c/ret#of?the@test"
LOCAL_PROGRAMS = {"redis-exporter": ["prometheus-redis-exporter"], "prometheus": ["prometheus"]}


def fetch(url):
    try:
        with urllib.request.urlopen(url, timeout=10) as response:
            return response.read().decode()
    except OSError:
        return None


def test_the_dashboards_are_rendered_from_the_panels():
    assert all(path.read_text() == content for path, content in DASHBOARDS["rendered"]().items())


def test_one_service_builds_the_image_that_the_others_use():
    services = yaml.safe_load(COMPOSE.read_text())["services"].values()
    ours = [service for service in services if service["image"].startswith("lexkin")]
    assert sum("build" in service for service in ours) == 1
    assert {service["pull_policy"] for service in ours} == {"never"}


def test_only_loopback_ports_are_published_and_every_service_has_a_health_check():
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    assert all(
        port.startswith("127.0.0.1:") for s in services.values() for port in s.get("ports", [])
    )
    assert all("healthcheck" in service for service in services.values())
    assert not any(
        "ports" in services[stage] for stage in ("tokenizer", "morph", "parser", "semantics")
    )


@pytest.mark.slow
def test_the_files_are_valid():
    need("docker-compose", "promtool")
    schema = [
        Path(sys.executable).with_name("check-jsonschema"),
        "--builtin-schema",
        "vendor.compose-spec",
    ]
    for command in (
        ["docker-compose", "config", "--quiet"],
        [*schema, COMPOSE],
        ["promtool", "check", "config", *DEPLOY.glob("prometheus/[cl]*.yml")],
        ["promtool", "test", "rules", DEPLOY / "prometheus" / "alerts.test.yml"],
    ):
        subprocess.run(command, cwd=ROOT, check=True)


@pytest.fixture(scope="module")
def deployment(tmp_path_factory):
    """Only what a container would provide is replaced: host names, ports and mounted folders."""
    need("redis-server", "prometheus", "prometheus-redis-exporter")
    folder = tmp_path_factory.mktemp("compose")
    text = re.sub(r"\$\{LEXKIN_REDIS_PASSWORD:-[^}]*\}", PASSWORD, COMPOSE.read_text())
    services = yaml.safe_load(re.sub(r"\$\{\w+:-([^}]*)\}", r"\1", text))["services"]
    ports = {port: free_port() for port in ("6379", "8000", "9121", "9090")}
    shutil.copytree(DEPLOY / "prometheus", folder / "etc")
    places = {
        "/data": folder / "data",
        "/etc/prometheus": folder / "etc",
        "=/prometheus": f"={folder}/tsdb",
    }
    workers = []

    def start(stack, name):
        local_values = {
            **ports,
            "9100": free_port(),
            "0.0.0.0": "127.0.0.1",
            "redis:6379": f"127.0.0.1:{ports['6379']}",
            **places,
        }
        pattern = re.compile("|".join(sorted(map(re.escape, local_values), key=len, reverse=True)))

        def local(value):
            return pattern.sub(lambda found: str(local_values[found[0]]), value)

        service = services[name]
        command = [*LOCAL_PROGRAMS.get(name, []), *map(local, service.get("command", []))]
        command += {
            "prometheus": [f"--web.listen-address=127.0.0.1:{ports['9090']}"],
            "redis": ["--bind", "127.0.0.1"],
        }.get(name, [])
        environment = {
            **os.environ,
            **{key: local(value) for key, value in service.get("environment", {}).items()},
        }
        environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
        log = stack.enter_context((folder / "log").open("ab"))
        process = stack.enter_context(
            subprocess.Popen(command, env=environment, cwd=folder, stdout=log, stderr=log)
        )
        stack.callback(process.kill)
        kind, *check = map(local, service["healthcheck"]["test"])
        if check[0] == "wget":
            eventually(lambda: fetch(check[-1]))
        else:
            eventually(
                lambda: (
                    not subprocess.run(
                        check, shell=kind == "CMD-SHELL", env=environment, capture_output=True
                    ).returncode
                )
            )
        if "LEXKIN_METRICS_PORT" in service.get("environment", {}):
            workers.append(f"127.0.0.1:{local_values['9100']}")

    with ExitStack() as stack:
        for name in (
            "redis",
            "redis-exporter",
            "tokenizer",
            "morph",
            "parser",
            "parser",
            "semantics",
            "explorer",
        ):
            start(stack, name)
        config = yaml.safe_load((folder / "etc" / "compose.yml").read_text())
        config["global"]["scrape_interval"] = "1s"
        for job, targets in zip(
            config["scrape_configs"], (workers, [f"127.0.0.1:{ports['9121']}"]), strict=True
        ):
            job.pop("dns_sd_configs", None)
            job["static_configs"] = [{"targets": targets}]
        (folder / "etc" / "compose.yml").write_text(yaml.safe_dump(config))
        start(stack, "prometheus")
        yield folder, ports, workers


def query(ports, expression):
    parameters = urllib.parse.urlencode({"query": expression})
    found = fetch(f"http://127.0.0.1:{ports['9090']}/api/v1/query?{parameters}")
    return [row for row in json.loads(found)["data"]["result"] if row["value"][1] != "NaN"]


@pytest.mark.slow
def test_the_deployment_builds_a_corpus_and_every_panel_has_data(
    deployment, workspace, browser_page
):
    folder, ports, workers = deployment
    url = f"redis://:{PASSWORD}@127.0.0.1:{ports['6379']}/0"
    eventually(lambda: len(query(ports, "lexkin_worker_info")) == len(workers))
    lexkin(
        "enqueue",
        workspace.parent / "corpus.jsonl",
        "--broker",
        url,
        "--corpus",
        "corpus",
        "--wait",
    )
    assert answer("status", "--broker", url, "--corpus", "corpus")["state"] == "done"
    assert "method" in fetch(f"http://127.0.0.1:{ports['8000']}/word/function")

    dashboard = json.loads((DEPLOY / "grafana" / "dashboards" / "lexkin.json").read_text())
    expressions = [
        target["expr"] for panel in dashboard["panels"] for target in panel.get("targets", [])
    ]
    for expression in expressions:
        eventually(lambda expression=expression: query(ports, expression), seconds=20)
    exported = "".join(fetch(f"http://{worker}/metrics") for worker in workers)
    assert all(line.startswith(("#", "lexkin_")) for line in exported.splitlines())
    log = (folder / "log").read_text()
    assert PASSWORD not in exported + log
    assert re.search(r"stage=parser event=done corpus=corpus batch=\w+ round=1 ", log)

    browser_page.goto(f"http://127.0.0.1:{ports['9090']}/consoles/index.html?minutes=1")
    eventually(lambda: browser_page.locator("figure svg").count() == len(expressions), seconds=30)
    assert "2 parser" in browser_page.inner_text("body")
    if pictures := os.environ.get("LEXKIN_SCREENSHOTS"):
        browser_page.screenshot(path=Path(pictures, "console.png"), full_page=True)


@pytest.mark.slow
def test_run_exposes_the_same_metrics(workspace, tmp_path):
    command = [
        *LEXKIN,
        "run",
        workspace.parent / "corpus.jsonl",
        "--out",
        tmp_path / "w",
        "--metrics-port",
        str(free_port()),
    ]
    with subprocess.Popen(command) as run:
        eventually((tmp_path / "w" / "targets.json").exists)
        (group,) = json.loads((tmp_path / "w" / "targets.json").read_text())
        eventually(
            lambda: (
                'lexkin_queue_depth{stage="parser"}'
                in (fetch(f"http://{group['targets'][-1]}/metrics") or "")
            )
        )
        run.kill()


@pytest.mark.slow
def test_a_broker_behind_tls_is_verified(corpus, tmp_path):
    need("redis-server", "openssl")
    key, certificate, port = tmp_path / "key.pem", tmp_path / "certificate.pem", free_port()
    request = "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test"
    request += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(
        [*request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True
    )
    tls = [
        "--tls-port",
        str(port),
        "--tls-cert-file",
        certificate,
        "--tls-key-file",
        key,
        "--tls-auth-clients",
        "no",
    ]
    server = Server(tmp_path, *tls, "--requirepass", PASSWORD, program="redis-server")
    try:
        url = f"rediss://:{PASSWORD}@127.0.0.1:{port}/0"
        assert "certificate verify failed" in lexkin("status", "--broker", url, code=1).stderr
        lexkin(
            "run", corpus, "--out", tmp_path / "w", "--broker", f"{url}?ssl_ca_certs={certificate}"
        )
    finally:
        server.stop()
    assert answer("status", tmp_path / "w")["state"] == "done"
