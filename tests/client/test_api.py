import dataclasses
import inspect
import itertools
import subprocess
import sys

import pytest

import lexkin
from lexkin.cli import corpus


def test_the_import_loads_nothing_else():
    program = (
        "import sys; before = set(sys.modules); import lexkin; print(*set(sys.modules) - before)"
    )
    loaded = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, check=True
    ).stdout.split()
    assert [name for name in loaded if name.partition(".")[0] not in sys.stdlib_module_names] == [
        "lexkin"
    ]


def test_every_exported_name_exists_and_errors_share_a_base():
    found = {name: getattr(lexkin, name) for name in lexkin.__all__}
    assert all(
        issubclass(value, lexkin.LexkinError)
        for name, value in found.items()
        if name.endswith("Error")
    )
    with pytest.raises(lexkin.LexkinError, match="absent"):
        lexkin.Parser(lexicon="absent.txt")


def test_parse_gives_offsets_and_conllu():
    text = "  Hello.\n\nThe geese don't fly."
    _, sentence = lexkin.parse([("doc", text)])
    assert (sentence.document, text[sentence.start : sentence.end]) == (
        "doc",
        "The geese don't fly.",
    )
    assert [text[token.start : token.end] for token in sentence.tokens[1:4]] == [
        "geese",
        "don't",
        "don't",
    ]
    assert dataclasses.asdict(sentence.tokens[1])["lemma"] == "goose"
    assert sentence.to_conllu().to_tree().token["form"] == "fly"


def test_parse_streams():
    endless = (f"This is sentence {number} of many." for number in itertools.count())
    assert next(lexkin.parse(endless)).text == "This is sentence 0 of many."


def test_build_has_every_option_of_run():
    of_run, of_build = (set(inspect.signature(f).parameters) for f in (corpus.run, lexkin.build))
    assert (of_run - of_build, of_build - of_run) == ({"inputs"}, {"files", "texts"})


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"memory_limit": "1MB"}, "not a size of at least 500MB"),
        ({"time_limit": 0}, "time_limit must be at least 1"),
        ({"format": "doc"}, "the format must be one of"),
        ({"layout": "pages"}, "'pages' is not one of"),
    ],
)
def test_build_checks_its_options_before_it_starts(tmp_path, option, cause):
    with pytest.raises(lexkin.InputError, match=cause):
        lexkin.build(tmp_path / "w", texts="Hi.", **option)
    assert not list(tmp_path.iterdir())


def test_an_unknown_keyword_is_refused(tmp_path):
    with pytest.raises(TypeError, match="unexpected keyword argument 'round'"):
        lexkin.build(tmp_path, round=0)
    with pytest.raises(TypeError, match="unexpected keyword argument 'rounds'"):
        lexkin.Parser(rounds=0)


@pytest.mark.slow
def test_build_warns_of_the_strings_that_it_replaces_and_syncs(tmp_path):
    lexkin.build(tmp_path, texts=["Dogs bark.", "Cats purr."], rounds=0, workers=1)
    with pytest.warns(UserWarning, match="earlier pipe or list of strings was replaced: 1"):
        status = lexkin.build(tmp_path, texts=["Mice squeak."], workers=1, sync=True).status()
    assert (status["documents"], status["notices"]["replaced"]) == (1, ["1"])


@pytest.mark.slow
def test_build_takes_files_and_strings_and_adds_to_a_workspace(tmp_path):
    (tmp_path / "a.txt").write_text("Dogs chase cats.")
    with pytest.warns(UserWarning, match="empty"):
        first = lexkin.build(
            tmp_path / "w",
            tmp_path / "a.txt",
            texts=[("b", "Dogs chase cars."), ("c", "")],
            workers=1,
        )
    second = lexkin.build(tmp_path / "w", texts=[("d", "Dogs chase balls.")], workers=1)
    objects = [
        {c.lemma for c in thesaurus.sketch("chase", relation="obj")}
        for thesaurus in (first, second)
    ]
    assert objects == [{"cat", "car"}, {"cat", "car", "ball"}]
