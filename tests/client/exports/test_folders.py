import pytest

from lexkin import InputError
from lexkin.exports.folders import LISTING, write_folder


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LISTING)
    return {path.relative_to(folder).as_posix(): path.read_text() for path in files}


@pytest.fixture
def earlier(tmp_path):
    write_folder(tmp_path / "out", [("index.html", "old"), ("gone/a.html", "old")])
    return tmp_path / "out"


def test_an_earlier_export_is_replaced_whole_and_added_files_stay(earlier):
    (earlier / "CNAME").write_text("mine")
    write_folder(earlier, [("index.html", "new"), ("more/b.html", "new")])
    assert contents(earlier) == {"index.html": "new", "more/b.html": "new", "CNAME": "mine"}
    assert {path.name for path in earlier.iterdir()} == {"index.html", "more", "CNAME", LISTING}


@pytest.mark.parametrize("name", ["index.html", "thesis.txt", LISTING])
def test_a_folder_that_is_no_export_is_left_alone(tmp_path, name):
    (tmp_path / name).write_text("mine")
    with pytest.raises(InputError, match="holds other files"):
        write_folder(tmp_path, [("index.html", "new")])
    with pytest.raises(InputError, match="it is a file"):
        write_folder(tmp_path / name, [("index.html", "new")])
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "mine")]


@pytest.mark.parametrize("wanted", ["mine", "mine/a.html"])
def test_an_added_file_is_never_written_over(earlier, wanted):
    (earlier / "mine").write_text("mine")
    before = contents(earlier)
    with pytest.raises(InputError, match="mine is in the way"):
        write_folder(earlier, [("index.html", "new"), (wanted, "new")])
    assert contents(earlier) == before


def test_a_listing_reaches_nothing_outside_its_folder(earlier, tmp_path):
    (outside := tmp_path / "outside.txt").write_text("mine")
    (earlier / "link").symlink_to(tmp_path)
    with (earlier / LISTING).open("a") as listing:
        listing.write(f"../outside.txt\n{outside}\nlink/outside.txt\n")
    write_folder(earlier, [("index.html", "new")])
    assert outside.read_text() == "mine"


def test_an_export_that_fails_leaves_the_earlier_one(earlier):
    def failing():
        yield "index.html", "new"
        raise KeyboardInterrupt

    before = contents(earlier)
    with pytest.raises(KeyboardInterrupt):
        write_folder(earlier, failing())
    assert contents(earlier) == before
