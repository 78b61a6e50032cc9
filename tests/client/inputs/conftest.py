import pytest
from documents import Read


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def written(name, content, **options):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return Read(name, **options)

    return written


@pytest.fixture
def paragraphs(read):
    """Those of a file that is one document, each on one line."""

    def of(name, content):
        found = read(name, content)
        assert not found.skipped, found.warnings
        (text,) = found.texts.values()
        return [" ".join(paragraph.split()) for paragraph in text.split("\n\n")]

    return of
