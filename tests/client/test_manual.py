"""Run the manual's examples: `console` blocks in a shell, and `python` blocks as one program."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from harness import ROOT

# The later pages use the tutorial's corpus.
PAGES = ("tutorial", "cli", "input", "workspace", "python", "thesaurus")


def blocks(page, language):
    text = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    environment = {
        **os.environ,
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
    }

    def output(*command):
        done = subprocess.run(
            command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
        )
        assert done.returncode == 0, (command, done.stderr)
        return done.stdout + done.stderr

    return output


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run(run, page):
    programs, sessions = blocks(page, "python"), "".join(blocks(page, "console"))
    assert programs or sessions
    run(sys.executable, "-c", "\n".join(programs))
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", sessions):
        # Figures differ between machines and Python versions, but the first word must not.
        assert shown.split()[:1] in ([], run("sh", "-c", command).split()[:1]), command


def test_links_lead_somewhere():
    for page in (*ROOT.glob("*.md"), *ROOT.glob("[bd]*/*.md"), *ROOT.glob("models/*/*.md")):
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
