import os
import signal
import subprocess
from pathlib import Path

import pytest
from harness import LEXKIN, Server, answer, eventually, lexkin, outcome, write_jsonl

from lexkin.local.crew import worker_counts


def children(process):
    def below(pid):
        found = subprocess.run(
            ["pgrep", "-P", str(pid)], capture_output=True, text=True
        ).stdout.split()
        return [*found, *(deeper for child in found for deeper in below(child))]

    return below(process.pid)


def is_running(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", pid], capture_output=True, text=True).stdout
    return bool(state.strip()) and "Z" not in state


def start(corpus, out, *options):
    command = [*LEXKIN, "run", corpus, "--out", out, "--rounds", "2", "--tolerance", "0", *options]
    return subprocess.Popen(
        command,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.slow
def test_an_interrupted_run_leaves_no_process_and_a_second_run_is_refused(corpus, tmp_path, how):
    run = start(corpus, tmp_path / "w", "--workers", "1")
    eventually(lambda: len(children(run)) == 7)  # four workers, the broker, and their parents
    left = children(run)
    assert "another run is using" in lexkin("run", corpus, "--out", tmp_path / "w", code=1).stderr
    run.send_signal(how)
    assert "Traceback" not in run.communicate()[1]
    assert run.returncode != 0
    eventually(lambda: not any(map(is_running, left)), seconds=10)


@pytest.mark.slow
def test_run_resumes_after_a_kill_at_any_point_with_any_workers(workspace, tmp_path):
    corpus, out = workspace.parent / "corpus.jsonl", tmp_path / "w"
    for sign in (
        "inbox/*",
        "forests/*/*.bin",
        "runs/*/weights-1/*",
        "runs/*/round-2/votes/*",
        "runs/*/trees/*",
        "runs/*/thesaurus/counts*",
    ):
        run = start(corpus, out, "--workers", "parser=3,morph=2,semantics=2")
        eventually(lambda sign=sign: list(out.glob(sign)), seconds=120)
        run.kill()
        run.communicate()
    lexkin("run", corpus, "--out", out, "--workers", 1)
    assert outcome(out) == outcome(workspace)


@pytest.mark.slow
def test_a_run_replaces_a_killed_worker_and_a_killed_nursery(workspace, tmp_path):
    run = start(workspace.parent / "corpus.jsonl", tmp_path / "w", "--workers", "1")

    def named(title):
        command = ["ps", "-o", "pid=,args=", "-p", ",".join(children(run) or ["1"])]
        lines = subprocess.run(command, capture_output=True, text=True).stdout.splitlines()
        return [line.split()[0] for line in lines if title in line]

    for title in ("lexkin worker parser", "lexkin nursery"):
        eventually(lambda: len(named("lexkin worker")) == 4)
        (victim,), workers = named(title), named("lexkin worker")
        os.kill(int(victim), signal.SIGKILL)
        eventually(lambda title=title, victim=victim: set(named(title)) - {victim})
    eventually(lambda: not any(map(is_running, workers)), seconds=10)
    assert "Traceback" not in run.communicate()[1]
    assert (run.returncode, outcome(tmp_path / "w")) == (0, outcome(workspace))


@pytest.mark.slow
def test_without_feedback_run_gives_what_parse_does_also_through_a_given_broker(corpus, tmp_path):
    server = Server(tmp_path, "--requirepass", "s3cret")
    try:
        url = server.url.replace("//", "//:s3cret@")
        said = lexkin("run", corpus, "--out", tmp_path / "w", "--rounds", 0, "--broker", url).stderr
        refused = lexkin("status", "--broker", url.replace("s3cret", "s3cretive"), code=1).stderr
    finally:
        server.stop()
    assert "wants another password" in refused
    assert "s3cret" not in said + refused + (tmp_path / "w" / "workers.log").read_text()
    assert outcome(tmp_path / "w")[0] == lexkin("parse", corpus).stdout
    assert len(answer("status", tmp_path / "w")["rounds"]) == 1


@pytest.mark.slow
def test_an_empty_corpus_is_an_error(tmp_path):
    corpus = write_jsonl(tmp_path / "a.jsonl", [("a", " "), ("b", "")])
    said = lexkin("run", corpus, "--out", tmp_path / "w", code=1).stderr
    assert said.splitlines()[-1] == "lexkin: the corpus is empty: 2 empty"


def test_a_folder_of_other_files_is_not_taken_for_a_workspace(corpus):
    assert "neither a workspace nor" in lexkin("run", corpus, "--out", corpus.parent, code=1).stderr
    assert list(Path(corpus.parent).iterdir()) == [corpus]


def test_worker_counts():
    assert worker_counts("parser=6,morph=3") == {
        "tokenizer": 1,
        "morph": 3,
        "parser": 6,
        "semantics": 2,
    }
    assert worker_counts(10) == {"tokenizer": 1, "morph": 2, "parser": 10, "semantics": 2}
    assert (
        "the stages are" in lexkin("run", "a", "--out", "b", "--workers", "lexer=2", code=2).stderr
    )


@pytest.mark.slow
def test_a_file_that_the_status_cannot_read_stops_a_run(own_clinic):
    next(own_clinic.glob("skipped/*")).write_bytes(b"damaged")
    assert "Parquet" in lexkin("upgrade", own_clinic, code=1).stderr
