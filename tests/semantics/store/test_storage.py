import numpy as np
import pyarrow
import pytest

from lexkin_semantics.store.storage import (
    atomic,
    read_table,
    remove,
    together,
    write_bytes,
    write_table,
)
from lexkin_semantics.store.tree_files import repeated


def test_files_written_together_appear_only_at_the_end(tmp_path):
    with together():
        write_bytes(tmp_path / "a", b"1")
        with together():
            write_bytes(tmp_path / "b", b"2")
        assert not any((tmp_path / name).exists() for name in "ab")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"1", "b": b"2"}


def test_a_block_that_fails_leaves_no_file_and_keeps_the_old_one(tmp_path):
    write_bytes(tmp_path / "a", b"old")
    with pytest.raises(ZeroDivisionError), together():
        write_bytes(tmp_path / "a", b"new")
        write_bytes(tmp_path / "b", bytes(1 // 0))
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


def test_a_half_written_file_does_not_appear_with_the_others(tmp_path):
    with together():
        with pytest.raises(OSError, match="full"), atomic(tmp_path / "a") as temporary:
            temporary.write_bytes(b"half")
            raise OSError("full")
        write_bytes(tmp_path / "b", b"2")
    assert [path.name for path in tmp_path.iterdir()] == ["b"]


def test_a_file_does_not_appear_unless_those_before_it_did(tmp_path):
    (tmp_path / "a").mkdir()
    with pytest.raises(IsADirectoryError), together():
        write_bytes(tmp_path / "a", b"1")
        write_bytes(tmp_path / "marker", b"")
    assert [path.name for path in tmp_path.iterdir()] == ["a"]


def test_removing_a_folder_follows_no_link(tmp_path):
    for name in ("gone/inner", "kept"):
        (tmp_path / name).mkdir(parents=True)
        for file in "ab":
            (tmp_path / name / file).touch()
    for link in ("gone/link", "link"):
        (tmp_path / link).symlink_to(tmp_path / "kept")
    remove([tmp_path / "gone", tmp_path / "link", tmp_path / "missing"])
    assert not (tmp_path / "gone").exists()
    assert sorted(path.name for path in (tmp_path / "kept").iterdir()) == ["a", "b"]


@pytest.mark.parametrize("ids", [[], [3, 0, 3, 2, 0]])
def test_repeated_strings_are_stored_as_plain_ones_and_unused_ones_not_at_all(tmp_path, ids):
    table = ["oak", "unused", "elm", "oak"]
    column = repeated(np.array(ids, np.int32), table)
    assert sorted(column.dictionary.to_pylist()) == sorted({table[at] for at in ids})
    write_table(tmp_path / "words.parquet", pyarrow.table({"word": column}))
    found = read_table(tmp_path / "words.parquet")["word"]
    assert (found.type, found.to_pylist()) == (pyarrow.string(), [table[at] for at in ids])
