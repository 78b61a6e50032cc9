"""A cluster whose broker, client and stages are hosts of their own: network namespaces.

Each is wired to the broker's alone, so no packet can leave. Only semantics sees the workspaces.
"""

import json
import os
import re
import secrets
import subprocess
import time
from contextlib import ExitStack

import pytest
from harness import RIGGED, eventually, need, outcome

from lexkin.local.embedded import server_program
from lexkin_shared.queues.jobs import STAGES

pytestmark = pytest.mark.slow

HOSTS = ("client", *STAGES)
URL = "redis://10.99.0.1:6379"
CUT_SECONDS = 14  # longer than a job's lease, and than a connection's timeout


class Hosts:
    def __init__(self, folder, stack):
        self.folder, self.data, self.log = folder, folder / "data", folder / "log"
        self._stack, self._prefix = stack, f"lexkin-{secrets.token_hex(3)}-"
        self.data.mkdir()
        for host in ("broker", *HOSTS):
            if subprocess.run(["ip", "netns", "add", self._prefix + host]).returncode:
                pytest.skip("network namespaces cannot be made here")
            stack.callback(subprocess.run, ["ip", "netns", "delete", self._prefix + host])
        self.on("broker", "ip link set lo up; ip address add 10.99.0.1/32 dev lo")
        for number, host in enumerate(HOSTS, 2):
            wire = f"ip link add {host} type veth peer name wire netns {self._prefix}{host}"
            self.on(
                "broker", f"{wire}; ip link set {host} up; ip route add 10.99.0.{number} dev {host}"
            )
            self.on(host, f"ip link set wire up; ip address add 10.99.0.{number}/24 dev wire")
        options = ["--bind", "10.99.0.1", "--protected-mode", "no", "--save", ""]
        self.start("broker", server_program(), *options)
        eventually(lambda: "Ready to accept" in self.log.read_text())
        self.workers = [
            self.start(stage, *RIGGED, "worker", stage, "--broker", URL, "--data", self.data)
            for stage in STAGES
        ]

    def on(self, host, script):
        subprocess.run(
            ["ip", "netns", "exec", self._prefix + host, "sh", "-ec", script], check=True
        )

    def start(self, host, *command, rig=None):
        # `ip netns exec` gives a process its own mounts too.
        hide = "" if host == "semantics" else 'mount -t tmpfs -o ro none "$0"; '
        inside = ["ip", "netns", "exec", self._prefix + host, "sh", "-ec", f'{hide}exec "$@"']
        with self.log.open("ab") as log:
            process = subprocess.Popen(
                [*inside, self.data, *map(str, command)],
                env={**os.environ, "RIG": str(rig or self.folder)},
                cwd=self.folder,
                stdout=log,
                stderr=log,
            )
        self._stack.callback(process.wait)
        self._stack.callback(process.kill)
        return process

    def enqueue(self, corpus, *options, rig=None):
        command = [
            "enqueue",
            corpus,
            "--broker",
            URL,
            "--corpus",
            "far",
            "--tolerance",
            0,
            *options,
        ]
        return self.start("client", *RIGGED, *command, rig=rig)

    def reach(self, pattern):
        eventually(lambda: re.search(pattern, self.log.read_text()), 180)

    def choke(self, hosts, limits):
        """Drop in silence whatever goes over the limits, in both directions."""
        for host in hosts:
            self.on("broker", f"tc qdisc replace dev {host} root {limits}")
            self.on(host, f"tc qdisc replace dev wire root {limits}")

    def cut(self, hosts):
        self.choke(hosts, "pfifo limit 0")
        time.sleep(CUT_SECONDS)
        self.choke(hosts, "pfifo limit 1000")


def test_cuts_lost_packets_and_a_wrong_clock_change_nothing(corpus, undisturbed, tmp_path):
    need("ip", "tc")
    with ExitStack() as stack:
        hosts = Hosts(tmp_path, stack)
        (tmp_path / "slow").touch()
        # The second request is the one that counts, though its client thinks that it is earlier.
        assert hosts.enqueue(corpus, "--rounds", 3).wait(120) == 0
        (late := tmp_path / "late").mkdir()
        (late / "clock").touch()
        client = hosts.enqueue(corpus, "--rounds", 2, "--wait", rig=late)
        # By then the parser is past the first request's jobs, which nobody would miss.
        hosts.reach("(?s:unchanged.*)stage=semantics event=done .* kind=(parse|rescore)")
        hosts.cut(["parser"])
        hosts.reach("round=1 kind=rescore")
        hosts.cut(["semantics"])
        hosts.reach("round=2 kind=rescore")
        hosts.choke(HOSTS, "tbf rate 20mbit burst 8kb limit 8kb")
        hosts.reach("kind=harvest")
        hosts.on("broker", "tc -s qdisc | grep -A1 tbf | grep -q 'dropped [1-9]'")
        hosts.cut(HOSTS)
        (tmp_path / "slow").unlink()
        assert client.wait(240) == 0
        assert [worker.poll() for worker in hosts.workers] == [None] * len(STAGES)
        assert "sent again" in hosts.log.read_text()
    assert outcome(hosts.data / "far") == undisturbed
    requests = list(json.loads((hosts.data / "far" / "manifest.json").read_text())["requests"])
    assert requests == sorted(requests)
