"""A table of results with its legend, as the command prints and saves it."""

from typing import NamedTuple


class Sheet(NamedTuple):
    """The heading and the lines of a table, what they hold, and remarks."""

    cells: list[list[str]]
    legend: str
    notes: list[str]

    def markdown(self) -> str:
        """Return all of it as Markdown."""
        heading, *lines = self.cells
        rule = ["---", *["---:"] * (len(heading) - 1)]
        table = "\n".join(f"| {' | '.join(line)} |" for line in [heading, rule, *lines])
        notes = "\n".join(f"- {note}" for note in self.notes)
        return "\n\n".join(filter(None, [table, self.legend, notes])) + "\n"


def number(value: float | None, decimals: int = 2) -> str:
    """Write a figure, or a dash where there is none."""
    return "-" if value is None else f"{round(value, decimals) + 0.0:.{decimals}f}"


def notes_of(remarks: list[tuple[str, str]]) -> list[str]:
    """Return each remark once, with the instances that it is about."""
    instances: dict[str, dict[str, None]] = {}
    for instance, note in remarks:
        if note:
            instances.setdefault(note, {})[instance] = None
    return [f"{', '.join(names)}: {note}." for note, names in instances.items()]
