import shutil

import pytest

from lexkin import Thesaurus
from lexkin_semantics.notices import noticed

CONCEPTS = {
    "primary": ["master"],
    "allowlist": ["whitelist"],
    "cancel": ["abort"],
    "stop": ["kill"],
    "use": ["utilize"],
    "email": ["e-mail"],
    "PostgreSQL": ["Postgresql"],
    "standby server": ["slave node"],
    "pointing device": ["mouse"],
    "sign in": ["log on"],
    "setup": ["set-up"],
    "grid": ["table"],
    "canteen": ["café"],
    "for example": ["e.g."],
    "to": ["in order to"],
    "CT scan": ["CAT"],
    "master key": [],
}


@pytest.fixture(scope="session")
def styled(clinic, tmp_path_factory):
    """A workspace with a style guide for its vocabulary. Tests only read it."""
    folder = shutil.copytree(clinic, tmp_path_factory.mktemp("styled") / "styled")
    thesaurus = Thesaurus(folder)
    with noticed(lambda _: None):  # that the corpus lacks these names
        for preferred, deprecated in CONCEPTS.items():
            thesaurus.add(preferred, deprecated=deprecated)
    return folder


@pytest.fixture(scope="session")
def guide(styled):
    return Thesaurus(styled)
