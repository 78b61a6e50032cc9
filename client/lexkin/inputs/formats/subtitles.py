"""SRT and WebVTT: what is said, with sentences joined across cues."""

import html
import re
from collections.abc import Iterator

from lexkin.inputs.prose import Prose
from lexkin.inputs.records import Record
from lexkin.inputs.sources import Source

PAUSE = 2.0  # seconds; a longer one after a sentence's end starts a paragraph
_TIME = r"(?:(\d{1,3}):)?(\d\d?):(\d\d?)(?:[.,:](\d{1,3}))?"
_TIMING = re.compile(rf"(?m)^[ \t]*{_TIME} *-+> *{_TIME}.*\n?")
_MARKUP = re.compile(r"<rt>.*?</rt>|</?[a-zA-Z\d][^<>\n]*>|\{\\[^{}]*\}|\{/?[biu]\}")
_SOUNDS = re.compile(r"\[[^\[\]]{1,80}\]|\([A-Z][A-Z\s,'-]{2,80}\)|(?m:^\([^()]{1,80}\)$)|[♪♫]")
_SPEAKER = re.compile(r"(?:(?:[-–—]|>>+) *)?[A-Z][A-Z\d .'-]{1,30}: +|[-–—] *(?=\D)|>>+ *")
_ENDED = re.compile(r"[.!?。！？][\"'”’)]*$")


def records(source: Source) -> Iterator[Record]:
    prose, last, previous, ended_at = Prose(), "", list[str](), 0.0
    markup = source.whole_text()
    timings = list(_TIMING.finditer(markup))
    for timing, following in zip(timings, [*timings[1:], None], strict=False):
        body = markup[timing.end() : following.start() if following else None]
        # What follows a blank line is a note, a style, or the name of the next cue.
        body = re.sub(r"\n\d+\n\Z", "", re.split(r"(?m)^\n", body)[0]) if following else body
        body = re.split(r"\n\n(?:NOTE|STYLE)\b", body)[0]
        said = _SOUNDS.sub("", html.unescape(_MARKUP.sub("", body)))
        lines = list(filter(None, map(str.strip, said.split("\n"))))
        start, stop = _seconds(timing.groups()[:4]), _seconds(timing.groups()[4:])
        # Rolling captions show the last line again, above the new one.
        is_repeat = lines[:1] == previous[-1:] and start - ended_at < 0.02
        for number, line in enumerate(lines[1:] if is_repeat else lines):
            if speaker := _SPEAKER.match(line):
                line = line[speaker.end() :]
            is_pause = not number and start - ended_at > PAUSE and _ENDED.search(last)
            goes_on = re.match(r"(\.\.\.|…)? *[a-z]", line)
            if (speaker or is_pause) and not goes_on:
                prose.add(last)
                prose.end_paragraph()
            else:
                prose.add(f"{re.sub(r'(?:[.]{3}|…)$', '', last) if goes_on else last} ")
            last = re.sub(r"^(\.\.\.|…) *", "", line)
        previous, ended_at = lines or previous, stop
    prose.add(last)
    title = re.search(r"(?m)\AWEBVTT +-? *(\S.*)", markup)
    yield prose.document({"title": title[1]} if title else {})


def _seconds(parts: tuple[str, ...]) -> float:
    hours, minutes, seconds, fraction = (part or "0" for part in parts)
    return 3600 * int(hours) + 60 * int(minutes) + float(f"{seconds}.{fraction}")
