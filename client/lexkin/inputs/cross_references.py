"""Take a cross-reference out of a paragraph, with the words that only point to it."""

import re

REFERENCE = "\ufdd0"  # stands for one whose text only the publisher's tools know

_LISTED = rf"{REFERENCE}(?:(?:,? and|,? or|,)? {REFERENCE})*+"
_POINTS = r"(?:(?:but |also |please )?see(?: also)?|refer to|consult|cf\.)"
_REST = r"(?:[^.;()]|\.(?=\w)){0,200}+"  # of a clause
_PURPOSE = r"[Ff]or [^.;,()]{1,100},? "
_AS_TOLD = r" as (?:\w+ed|shown|seen)(?: \w+){0,3}"
_POINTERS = re.compile(
    "|".join(
        (
            rf"\((?i:{_PURPOSE})?(?i:{_POINTS}) [^()]{{0,60}}?{REFERENCE}[^()]{{0,200}}+\)",
            rf"\((?:[\w.,]+ ){{0,4}}{_LISTED}\.?\)",
            rf"(?:\A ?|(?<=[.!?)] ))(?=[A-Z])(?:{_PURPOSE})?(?i:{_POINTS}) {_LISTED}{_REST}\.?",
            rf"(?:[;,]| [—–]) (?:or |and |{_PURPOSE})?{_POINTS} {_LISTED}{_REST}",
            rf",?(?:{_AS_TOLD})? (?:in|at) {_LISTED}(?= ?(?:[.,;:)]|\Z))",
        )
    )
)


def without_pointers(paragraph: str, gap: str) -> str:
    """`gap` stands for each reference, and for `see` and the like around it."""
    return _POINTERS.sub(gap, paragraph).replace(REFERENCE, gap)
