"""How a run's batches differ from those of the run before."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Change:
    """A batch that loses a document is dropped, and the rest of it is added in its place."""

    before: list[str]
    now: dict[str, int]  # each batch with its number

    @cached_property
    def numbers(self) -> list[int]:
        """By batch of the run before: its number now, or -1."""
        return [self.now.get(name, -1) for name in self.before]

    @cached_property
    def kept(self) -> list[str]:
        return [name for name in self.before if name in self.now]

    @cached_property
    def dropped(self) -> list[str]:
        return [name for name in self.before if name not in self.now]

    @cached_property
    def dropped_numbers(self) -> list[int]:
        """Those that they had in the run before."""
        return [at for at, number in enumerate(self.numbers) if number < 0]

    @cached_property
    def added(self) -> list[str]:
        earlier = set(self.before)
        return [name for name in self.now if name not in earlier]

    @property
    def only_appends(self) -> bool:
        return self.numbers == list(range(len(self.before)))

    def renumbered(self, rows: str) -> str:
        """SQL for those of the `rows` whose `batch` is kept, with its number now."""
        if self.only_appends:
            return rows
        return f"""(FROM (SELECT * REPLACE ({self.numbers}[batch + 1] AS batch) FROM {rows})
            WHERE batch >= 0)"""
