"""The worker processes of a local run."""

import math
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType

from lexkin.local.handle import Nursery, new_nursery
from lexkin_shared.errors import InputError, LexkinError
from lexkin_shared.queues.jobs import MORPH, PARSER, SEMANTICS, STAGES, TOKENIZER
from lexkin_shared.queues.logs import SEE_ABOVE
from lexkin_shared.settings.machine import cores

Options = dict[str, object]

MAX_FAILED_STARTS = 3
MAX_IDLE_DEATHS = 20  # by a signal, with no job finished in between; a bad document takes six
_PARSERS_PER_HELPER = {TOKENIZER: 16, MORPH: 5, SEMANTICS: 8}


def worker_counts(wanted: int | str | None) -> dict[str, int]:
    """The workers for each stage, from a number of parsers or from `parser=6,morph=2`."""
    text = str(cores() if wanted is None else wanted).strip()
    given = {}
    for part in (text if "=" in text else f"{PARSER}={text}").split(","):
        stage, _, count = (side.strip() for side in part.partition("="))
        if stage not in STAGES or not count.isdecimal() or int(count) < 1:
            raise InputError(
                f"{text!r} is neither a positive number nor counts such as parser=6,morph=2; "
                f"the stages are {', '.join(STAGES)}"
            )
        given[stage] = int(count)
    parsers = given.get(PARSER, cores())
    usual = {stage: math.ceil(parsers / share) for stage, share in _PARSERS_PER_HELPER.items()}
    usual[SEMANTICS] = max(usual[SEMANTICS], min(parsers, 2))  # they share the last phases
    return {stage: {**usual, PARSER: parsers, **given}[stage] for stage in STAGES}


@dataclass
class _Member:
    stage: str
    options: Options
    is_running: bool = False
    failed_starts: int = 0


class Crew:
    """Has the nursery start the workers, replaces those that die, and ends them all."""

    def __init__(self, workers: list[tuple[str, Options]], broker_url: str, log: Path) -> None:
        """Prepare the workers, without starting them.

        `workers` are each one's stage and the options of `lexkin worker`, by their Python names.
        """
        self._members = [_Member(*worker) for worker in workers]
        self._broker_url, self._log = broker_url, log
        self._nursery: Nursery | None = None
        self._deaths = self._logged = 0

    def __enter__(self) -> "Crew":
        self._log.write_bytes(b"")
        self.tend()
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        if self._nursery:
            self._nursery.close()

    def tend(self) -> None:
        if self._nursery and (code := self._nursery.return_code) is not None:
            said, self._nursery = self._nursery.close(), None
            with self._log.open("ab") as log:
                log.write(said)
            for member in self._members:  # they have ended with it
                member.is_running = False
            self._note_end(self._members[0], code)
        nursery = self._nursery = self._nursery or new_nursery()
        for number, code in nursery.ended():
            self._note_end(self._members[number], code)
        for number, member in enumerate(self._members):
            if not member.is_running:
                place = {"broker": self._broker_url, "log": self._log}
                nursery.order(number=number, stage=member.stage, options=member.options, **place)
                member.is_running = True

    def _note_end(self, member: _Member, code: int) -> None:
        member.is_running = False
        # A signal may come from outside, but a worker that exits cannot work at all.
        member.failed_starts += code >= 0
        if member.failed_starts >= MAX_FAILED_STARTS:
            raise LexkinError(f"the {member.stage} worker stopped: {self._last_words()}")
        if self._is_dying_in_vain():
            raise LexkinError(f"the {member.stage} worker keeps dying of signal {-code}")

    def _is_dying_in_vain(self) -> bool:
        with self._log.open("rb") as log:
            log.seek(self._logged)
            self._deaths = 1 if b"event=done" in log.read() else self._deaths + 1
            self._logged = log.tell()
        return self._deaths >= MAX_IDLE_DEATHS

    def _last_words(self) -> str:
        lines = self._log.read_text(encoding="utf-8", errors="replace").splitlines()
        said = [line for line in lines if "level=info" not in line and line.strip()]
        said = [line for line in said if SEE_ABOVE not in line]
        return said[-1].removeprefix("lexkin: ") if said else f"see {self._log}"
