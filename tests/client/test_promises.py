"""What a release offered keeps working, and what it stored keeps opening.

To add to the public surface, run this file as a program: it rewrites the list. A line that
disappears from the list is a break.
"""

import dataclasses
import inspect
import re
import tarfile

import pytest
from harness import FIXTURES, ROOT, answer
from harness import lexkin as command
from typer.main import get_command

import lexkin
from lexkin.cli.app import app
from lexkin.explorer import api, entry_pages, pages, review
from lexkin.explorer.site import Site
from lexkin_semantics.store.manifest import FORMAT
from lexkin_shared.queues import metrics
from lexkin_shared.settings import choices

LISTED = FIXTURES / "public-surface.txt"


def commands(group, prefix="lexkin"):
    for name, found in group.commands.items():
        if hasattr(found, "commands"):
            yield from commands(found, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", [p for p in found.params if not getattr(p, "hidden", False)]


def signature(name, function):
    yield f"python {name}"
    for place, (key, parameter) in enumerate(inspect.signature(function).parameters.items()):
        where = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else place
        need = "required" if parameter.default is parameter.empty else "optional"
        yield from [f"python {name}({key}) {where} {need}"] * (key != "self")


def surface():
    for name, value in ((name, getattr(lexkin, name)) for name in lexkin.__all__):
        if dataclasses.is_dataclass(value):
            yield from (f"python {name}.{field.name}" for field in dataclasses.fields(value))
        elif name.endswith("Error"):
            yield f"python {name}"
        else:
            yield from signature(name, value)
        for key, method in vars(value).items():
            if inspect.isfunction(method) and not key.startswith("_"):
                yield from signature(f"{name}.{key}", method)
    for name, parameters in commands(get_command(app)):
        yield f"command {name}"
        for parameter in parameters:
            flags = [flag for flag in parameter.opts if flag.startswith("-")]
            yield from (f"command {name} {flag}" for flag in flags)
            yield from [f"variable {parameter.envvar}"] * bool(parameter.envvar)
    for named in (choices.ExportFormat, choices.Layout, choices.Measure):
        yield from (f"choice {named.__name__} {choice}" for choice in named)
    site = Site(FIXTURES, None)
    for route in (r for own in (api, pages, entry_pages, review) for r in own.routes(site).routes):
        yield f"route {route.path}"
        yield from (
            f"route {route.path} ?{name}"
            for name in inspect.signature(route.endpoint).parameters
            if f"{{{name}" not in route.path
        )
    for metric in vars(metrics).values():
        if hasattr(metric, "_labelnames") and not inspect.isclass(metric):
            name = metric._name + "_total" * (metric._type == "counter")
            yield " ".join(["metric", name, *metric._labelnames])


def test_the_public_surface_is_as_listed():
    offered, listed = set(surface()), set(LISTED.read_text().splitlines())
    assert not listed - offered, "users rely on these"
    assert not offered - listed, "these would become public for good; list them if that is meant"


@pytest.mark.parametrize(
    ("kind", "pattern", "page"),
    [
        ("command", r"--[\w-]+|(?<=lexkin )\w+", "cli"),
        ("python", r"^\w+(?=$|[.(])|(?<=\.)\w+(?=\()", "python"),
        ("route", r"^/[\w/]*", "explorer"),
        ("metric", r"lexkin_\w+", "operations"),
    ],
)
def test_the_manual_covers_it(kind, pattern, page):
    lines = [line.removeprefix(f"{kind} ") for line in surface() if line.startswith(kind)]
    manual = (ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8")
    assert {
        name for line in lines for name in re.findall(pattern, line) if name not in manual
    } == set()


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
def test_a_stored_workspace_of_each_format_opens_and_grows(version, tmp_path, model):
    with tarfile.open(FIXTURES / f"workspace-{version}.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    folder = tmp_path / "workspace"
    thesaurus = lexkin.Thesaurus(folder)
    assert (thesaurus.status()["documents"], thesaurus.status()["skipped_by_reason"]) == (
        2,
        {"empty": 1},
    )
    assert thesaurus.similar("dog", 1)[0].lemma == "cat"
    assert thesaurus.similar("dog", related=True)
    assert {c.lemma for c in thesaurus.sketch("chase", relation="obj")} == {"ball", "mouse"}
    assert thesaurus.sentence(thesaurus.examples("mouse")[0].sentence).tokens[-2].form == "mice"
    for kind in ("word2vec", "conllu", "counts", "thesaurus", "skipped"):
        thesaurus.export(kind, tmp_path / kind)
    if version > 1:
        assert thesaurus.entry("small dogs").relations[0].other == "puppy"  # the user's own
        assert "cats" in [term.term for term in thesaurus.terms()]
    (tmp_path / "more.txt").write_text("Dogs chase cars.")
    same_model = thesaurus.status()["model"] == model.fingerprint
    command(
        "run",
        tmp_path / "more.txt",
        "--out",
        folder,
        "--workers",
        1,
        *["--reparse"] * (not same_model),
    )
    assert answer("status", folder)["documents"] == 3


if __name__ == "__main__":
    LISTED.write_text("".join(f"{line}\n" for line in sorted(set(surface()))))
