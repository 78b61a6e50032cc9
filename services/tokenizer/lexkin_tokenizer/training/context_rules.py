"""Read and check the context rules that a linguist wrote."""

import math
import re
import tomllib
from pathlib import Path

from lexkin_shared.errors import InputError
from lexkin_shared.linguistics.xfst import read_source
from lexkin_tokenizer.automata.contexts import EFFECTS, ContextRules

_KEYS = ("pattern", "odds", "spare_abbreviations")


def read_context_rules(path: Path) -> ContextRules:
    """The file's rules. A missing file has none."""
    rules = ContextRules()
    try:
        written = tomllib.loads(read_source(path)) if path.exists() else {}
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from error
    for name, rule in written.items():
        place = f"{path}, rule [{name}]"
        if not isinstance(rule, dict) or "pattern" not in rule or rule.keys() - set(_KEYS):
            raise InputError(f"{place}: it needs a pattern, and takes only {', '.join(_KEYS)}")
        try:
            groups = re.compile(rule["pattern"], re.VERBOSE).groupindex
            rules.odds.append(float(rule.get("odds", math.inf)))
        except (re.error, TypeError, ValueError) as error:
            raise InputError(f"{place}: {error}") from error
        if not groups or groups.keys() - set(EFFECTS):
            raise InputError(f"{place}: name its groups from {', '.join(EFFECTS)}")
        rules.patterns.append(rule["pattern"])
        rules.spare_abbreviations.append(bool(rule.get("spare_abbreviations")))
    return rules
