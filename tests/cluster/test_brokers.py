"""Addresses, rights and failovers, against real servers."""

import os
import re
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from harness import LEXKIN, ROOT, Cluster, Server, answer, eventually, lexkin, need, outcome

from lexkin.local.crew import Crew
from lexkin.local.embedded import embedded_broker
from lexkin_shared.errors import BrokerError, LexkinError
from lexkin_shared.queues.board import Board
from lexkin_shared.queues.broker import Broker
from lexkin_shared.queues.transport import SET_ASIDE

PASSWORD = "a/b#c?d@e:f"


@pytest.fixture(scope="module")
def locked(tmp_path_factory):
    yield (server := Server(tmp_path_factory.mktemp("locked"), "--requirepass", PASSWORD))
    server.stop()


@pytest.mark.parametrize(
    "url",
    [
        f"redis://:{PASSWORD}@HOST/2",
        f"redis://default:{PASSWORD}@HOST?db=2&protocol=2",
        "redis://:a%2Fb%23c%3Fd%40e%3Af@HOST/0?db=2&protocol=3",
        "redis://HOST/2?password=a/b%23c?d@e:f",
    ],
)
def test_both_halves_read_an_address_alike(locked, url):
    broker = Broker(url.replace("HOST", f"127.0.0.1:{locked.port}")).check()
    broker.redis.flushall()
    broker.send("somewhere", b"", b"")
    assert (list(broker.redis.info("keyspace")), broker.redis.llen("somewhere")) == (["db2"], 1)
    assert not re.search("b(#|%23)c|e:f", str(broker))


@pytest.mark.parametrize("url", ["amqp://a", "redis://a:b", "redis://a/b", "redis://a,b", "a:6379"])
def test_a_malformed_address_is_refused(url):
    with pytest.raises(BrokerError, match="must look like"):
        Broker(url)


def test_a_worker_on_a_socket_outlives_a_bad_message_and_celerys_variables(tmp_path):
    (tmp_path / "settings.py").write_text("raise SystemExit('it was read')\n")
    foreign = {
        "CELERY_CONFIG_MODULE": "settings",
        "CELERY_LOADER": "settings:Loader",
        "DJANGO_SETTINGS_MODULE": "settings",
        "CELERY_BROKER_READ_URL": f"redis+socket://{tmp_path}/nowhere",
        "CELERY_RESULT_BACKEND": "settings:Backend",
        "PYTHONPATH": str(tmp_path),
    }
    with embedded_broker() as url:
        command, broker = [*LEXKIN, "worker", "morph", "--broker", url], Broker(url)
        with subprocess.Popen(command, env={**os.environ, **foreign}) as worker:
            try:
                broker.redis.lpush("lexkin.morph", b"not JSON", b"[1]")
                eventually(lambda: broker.redis.llen(SET_ASIDE) == 2 or worker.poll(), 30)
                assert worker.poll() is None
            finally:
                worker.kill()


@pytest.mark.parametrize("broken", ["transport.Transport._deliver", "board.Board.announce"])
def test_a_worker_that_crashes_says_so(broken):
    program = (
        "import lexkin.cli; from lexkin_shared.queues import board, transport;"
        f"{broken} = lambda *_: 1 / 0; lexkin.cli.main()"
    )
    with embedded_broker() as url:
        Broker(url).redis.lpush("lexkin.morph", b"{}")
        command = [sys.executable, "-c", program, "worker", "morph", "--broker", url]
        done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (done.returncode, "ZeroDivisionError" in done.stderr) == (1, True)


@pytest.mark.parametrize("end", ["exit 0", "kill -SEGV $$"])
def test_run_does_not_restart_a_worker_without_end(tmp_path, monkeypatch, end):
    (program := tmp_path / "python").write_text(f"#!/bin/sh\n{end}\n")
    program.chmod(0o755)
    monkeypatch.setattr(sys, "executable", str(program))
    monkeypatch.chdir(tmp_path)
    with (
        Crew([("parser", {})], "", tmp_path / "log") as crew,
        pytest.raises(LexkinError, match="parser"),
    ):
        eventually(crew.tend, 20)


@pytest.mark.slow
@pytest.mark.parametrize("program", ["redis-server", "valkey-server"])
def test_the_manuals_rights_are_enough(corpus, tmp_path, program):
    if program == "redis-server":
        need(program)
    server = Server(tmp_path, program=program if program == "redis-server" else None)
    try:
        rights = re.search(r"ACL SETUSER .*", (ROOT / "docs" / "operations.md").read_text())[0]
        server.redis.execute_command(*rights.split())
        url = f"redis://lexkin:PASSWORD@127.0.0.1:{server.port}/3"
        lexkin("run", corpus, "--out", tmp_path / "w", "--broker", url, "--rounds", 1)
        assert answer("status", "--broker", url)["corpora"][0]["state"] == "done"
        assert server.redis.acl_log() == []
    finally:
        server.stop()


def demote(primary, replica, _sentinel):
    replica.redis.replicaof("NO", "ONE")
    primary.redis.replicaof("127.0.0.1", replica.port)


def kill(primary, replica, sentinel):
    eventually(lambda: sentinel.redis.sentinel_slaves("main"))
    primary.stop()
    eventually(lambda: replica.redis.role()[0] == b"master")


@pytest.mark.slow
@pytest.mark.parametrize("failover", [demote, kill])
def test_the_workers_follow_a_failover(corpus, undisturbed, tmp_path, failover):
    need("redis-server")
    with ExitStack() as stack:

        def started(*options, **more):
            server = Server(tmp_path, *options, program="redis-server", **more)
            stack.callback(server.stop)
            return server

        primary, sentinel = started("--repl-diskless-sync-delay", "0"), None
        replica = started("--replicaof", "127.0.0.1", str(primary.port))
        eventually(lambda: replica.redis.info()["master_link_status"] == "up")
        url = primary.url
        if failover is kill:
            (config := tmp_path / "sentinel.conf").write_text(
                f"port 0\nsentinel monitor main 127.0.0.1 {primary.port} 1\n"
                "sentinel down-after-milliseconds main 2000\n"
            )
            sentinel = started("--sentinel", config=[config])
            url = f"redis+sentinel://127.0.0.1:{sentinel.port}/main/1"
        running = SimpleNamespace(url=url, stop=lambda: None)
        cluster = stack.enter_context(Cluster(tmp_path, server=running))
        cluster.rig("slow")
        cluster.enqueue(corpus, "moved")
        cluster.in_phase("moved", "parsing")
        failover(primary, replica, sentinel)
        cluster.rig("slow", on=False)
        assert cluster.finish("moved")["failed"] == []
        assert len(cluster.workers) == 4 == Board(Broker(url)).workers().total()
        cluster.enqueue(corpus, "moved", "--wait")
    assert outcome(cluster.data / "moved") == undisturbed
