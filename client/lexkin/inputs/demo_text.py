"""Real text that every Python has: its reference topics, and the standard library's docstrings."""

import ast
import inspect
import re
import sysconfig
import warnings
from collections.abc import Iterator
from pathlib import Path

MAX_WORDS = 170_000
_PACKAGES = (
    "asyncio",
    "collections",
    "email",
    "http",
    "importlib",
    "json",
    "logging",
    "unittest",
    "urllib",
)
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)
_CODE = re.compile(r">>>|::=|[{}|]|\w=|==|--|\*\*\*")


def documents() -> Iterator[tuple[str, str]]:
    """Pairs of an id and a text."""
    seen: set[str] = set()
    words = 0
    for name, texts in _sources():
        paragraphs = [
            " ".join(part.split()) for text in texts for part in re.split(r"\n\s*\n", text)
        ]
        prose = [p for p in dict.fromkeys(paragraphs) if p not in seen and _is_prose(p)]
        seen.update(prose)
        if prose:
            yield name, "\n\n".join(prose)
        if (words := words + sum(len(paragraph.split()) for paragraph in prose)) > MAX_WORDS:
            return


def _sources() -> Iterator[tuple[str, list[str]]]:
    from pydoc_data.topics import topics

    yield from ((f"reference/{name}", [text]) for name, text in topics.items())
    library = Path(sysconfig.get_path("stdlib"))
    modules = sorted(library.glob("[a-z]*.py"))
    for path in [
        *modules,
        *(p for name in _PACKAGES for p in sorted((library / name).glob("*.py"))),
    ]:
        with warnings.catch_warnings(action="ignore"):
            nodes = ast.walk(ast.parse(path.read_bytes()))
        found = (
            ast.get_docstring(node, clean=False) for node in nodes if isinstance(node, _DOCUMENTED)
        )
        yield str(path.relative_to(library)), [inspect.cleandoc(text) for text in found if text]


def _is_prose(paragraph: str) -> bool:
    return len(paragraph.split()) >= 4 and paragraph[-1] in ".:" and not _CODE.search(paragraph)
