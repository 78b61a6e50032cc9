import subprocess
import sys
from importlib.util import find_spec

import pytest
from harness import FIXTURES, LEXKIN, answer, lexkin
from invented import write_treebank

from lexkin_shared.treebanks.conllu import read_sentences, read_treebank

needs_torch = pytest.mark.skipif(
    not find_spec("torch"), reason="the `train` extra is not installed"
)

GOOD = "1\tA\ta\tNOUN\t_\t_\t2\tnsubj\t_\t_\n2\tb\tb\tVERB\t_\t_\t0\troot\t_\t_\n\n"


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("VERB", "Verb", "line 5: 'Verb' is not a universal part of speech"),
        ("2\tnsubj", "0\troot", "line 5: the sentence has a second root"),
        ("nsubj", "_", "line 4: '_' cannot go with head 2"),
        ("2\tnsubj", "two\tnsubj", "line 4: "),
        ("VERB\t_\t_", "VERB\t_\tPast", "line 5: 'Past' is not a list of Feature=Value"),
        ("\tb\tb", "\té\tb", "line 5: not in UTF-8"),
    ],
)
def test_a_malformed_treebank_gets_its_file_and_line(tmp_path, old, new, message):
    (bad := tmp_path / "bad.conllu").write_text(GOOD + GOOD.replace(old, new), "latin-1")
    done = lexkin("train", bad, "--dev", bad, "--out", tmp_path / "model", code=1)
    assert f"{bad}, {message}" in done.stderr
    assert not (tmp_path / "model").exists()


def arguments(folder, spaced=True):
    return [
        *("train", write_treebank(folder / "train.conllu", 500, 1, spaced)),
        *("--dev", write_treebank(folder / "dev.conllu", 60, 2, spaced)),
        *("--hidden", 24, "--epochs", 8),
    ]


@pytest.mark.slow
@needs_torch
def test_an_interrupted_training_resumes_and_gives_the_same_model(tmp_path):
    command = arguments(tmp_path)
    lexkin(*command, "--out", tmp_path / "whole")
    started = [*LEXKIN, *map(str, command), "--out", tmp_path / "resumed"]
    with subprocess.Popen(started, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if line.startswith("epoch 2/8"))
        process.kill()
    assert "resuming after epoch" in lexkin(*command, "--out", tmp_path / "resumed").stderr
    whole, resumed = (
        (tmp_path / name / "manifest.json").read_text() for name in ("whole", "resumed")
    )
    assert whole == resumed

    assert "Decoder, chosen on dev: mst" in (tmp_path / "whole" / "MODEL_CARD.md").read_text()
    test = write_treebank(tmp_path / "test.conllu", 60, 3)
    scores = answer("evaluate", "parse", test, "--model", tmp_path / "whole")["f1"]
    assert min(scores[name] for name in ("Words", "Lemmas", "LAS")) > 97
    projective = answer(
        "evaluate", "parse", test, "--model", tmp_path / "whole", "--decoder", "chart"
    )
    assert projective["f1"]["LAS"] < 97


@pytest.mark.slow
@needs_torch
def test_a_script_without_spaces_is_segmented_by_the_lattice(tmp_path):
    lexkin(*arguments(tmp_path, spaced=False), "--out", tmp_path / "model")
    test = write_treebank(tmp_path / "test.conllu", 60, 3, spaced=False)
    assert answer("evaluate", "parse", test, "--model", tmp_path / "model")["f1"]["Words"] > 95


@pytest.mark.slow
@needs_torch
def test_a_model_with_the_english_rules_is_trained_and_runs(tmp_path):
    treebank, text, model = tmp_path / "train.conllu", tmp_path / "raw.txt", tmp_path / "model"
    treebank.write_text((FIXTURES / "tiny.conllu").read_text() * 40)
    text.write_text("The dog chased a cat. A cat watched the birds. " * 20)
    options = ("--text", text, "--sources", "english", "--hidden", 24, "--epochs", 25)
    done = lexkin("train", treebank, "--dev", FIXTURES / "tiny.conllu", "--out", model, *options)
    assert "epoch 25/25" in done.stderr
    assert "| LAS |" in (model / "MODEL_CARD.md").read_text()
    output = lexkin("parse", "--model", model, "--spelling", stdin="The dog chased a cat.").stdout
    (found,) = read_sentences(output.split("\n"), "")
    assert [(w.lemma, w.head) for w in found.words[:3]] == [("the", 2), ("dog", 3), ("chase", 0)]
    assert "blogging" in lexkin("generate", "blog", "--model", model).stdout  # only a rule has it
    lexkin("run", text, "--out", tmp_path / "w", "--model", model)
    assert "was made with the model" in lexkin("run", text, "--out", tmp_path / "w", code=1).stderr
    lexkin("run", text, "--out", tmp_path / "w", "--reparse")


@pytest.mark.slow
@needs_torch
def test_a_transformer_is_trained_as_the_encoder_and_runs_without_pytorch(tmp_path):
    import tokenizers
    import transformers

    command = arguments(tmp_path)
    pieces = tokenizers.BertWordPieceTokenizer()
    pieces.train([str(tmp_path / "train.conllu")], vocab_size=400, show_progress=False)
    transformers.BertTokenizer(vocab=pieces.get_vocab()).save_pretrained(tmp_path / "encoder")
    shape = {"hidden_size": 32, "intermediate_size": 64, "num_attention_heads": 2}
    config = transformers.BertConfig(vocab_size=400, num_hidden_layers=3, **shape)
    transformers.BertModel(config).save_pretrained(tmp_path / "encoder")
    lexkin(*command, "--encoder", tmp_path / "encoder", "--out", tmp_path / "model")

    test = write_treebank(tmp_path / "test.conllu", 60, 3)
    assert answer("evaluate", "parse", test, "--model", tmp_path / "model")["f1"]["LAS"] > 85
    program = (
        "import sys, lexkin; found = lexkin.Parser(model=sys.argv[1]).parse('qzx-jvk ' * 200);"
        "print(len(list(found)) > 0, {'torch', 'transformers'} & set(sys.modules))"
    )
    said = subprocess.check_output([sys.executable, "-c", program, tmp_path / "model"], text=True)
    assert said == "True set()\n"
    absent = lexkin(*command, "--encoder", tmp_path / "absent", "--out", tmp_path / "m", code=1)
    assert "cannot load the encoder" in absent.stderr


@pytest.mark.slow
@needs_torch
def test_a_student_learns_from_a_teacher_what_its_treebank_lacks(tmp_path):
    lexkin(*arguments(tmp_path), "--out", tmp_path / "teacher")
    few, raw = write_treebank(tmp_path / "few.conllu", 12, 4), tmp_path / "raw.txt"
    sentences = read_treebank(write_treebank(tmp_path / "unlabelled.conllu", 900, 5))
    raw.write_text("\n\n".join(sentence.text for sentence in sentences), encoding="utf-8")
    command = ["train", few, "--dev", tmp_path / "dev.conllu", "--hidden", 24, "--epochs", 30]
    command += ["--text", raw]
    lexkin(*command, "--out", tmp_path / "alone")
    taught = lexkin(*command, "--teacher", tmp_path / "teacher", "--out", tmp_path / "student")
    assert "the teacher has labelled 1 of" in taught.stderr
    assert "A teacher labelled" in (tmp_path / "student" / "MODEL_CARD.md").read_text()
    test = write_treebank(tmp_path / "test.conllu", 100, 3)
    alone, student = (
        answer("evaluate", "parse", test, "--model", tmp_path / name)["f1"]["LAS"]
        for name in ("alone", "student")
    )
    assert student > alone + 5


@pytest.mark.slow
@needs_torch
def test_a_teacher_must_suit_the_treebank_and_have_text(tmp_path, model):
    command = [*arguments(tmp_path), "--out", tmp_path / "student", "--teacher"]
    assert "add --text" in lexkin(*command, model.folder, code=2).stderr
    command[1:1] = ["--text", FIXTURES / "tiny.conllu"]
    assert "train it on the same treebank" in lexkin(*command, model.folder, code=1).stderr
    assert "would overwrite the teacher" in lexkin(*command, tmp_path / "student", code=1).stderr
    assert not (tmp_path / "student").exists()
