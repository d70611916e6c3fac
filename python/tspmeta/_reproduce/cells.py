"""Figures and remarks, as the tables print them."""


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
