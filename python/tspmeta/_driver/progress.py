"""Progress bars."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, cast

from tspmeta._system.numbers import percent_above
from tspmeta._system.wording import length_text

Update = Callable[[float | None, int | float | None, int | float | None], None]


@contextmanager
def progress_bar() -> Iterator[Update]:
    """Yield `update(fraction, length, bound)`, which draws a bar on stderr.

    Any argument may be None while it is unknown.
    """
    from rich import progress

    console = _console()
    bar = progress.Progress(
        progress.SpinnerColumn(),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.description}"),
        console=console,
        transient=console.is_terminal,
        redirect_stdout=False,
        refresh_per_second=5,
    )
    task = bar.add_task("setting up", total=None)

    def update(
        fraction: float | None, length: int | float | None, bound: int | float | None
    ) -> None:
        best = None if length is None else f"best length {length_text(length)}"
        if length is not None and bound is not None:
            gap = percent_above(length, bound)
            best = f"{best}, bound {length_text(bound)}" + (
                "" if gap is None else f", gap {gap:.3f}%"
            )
        bar.update(task, total=1 if fraction else None, completed=fraction, description=best)

    with bar:
        yield update


@contextmanager
def counting_bar(
    shown: bool, label: str, total: int, done: int = 0
) -> Iterator[Callable[[], None]]:
    """Yield `advance()`, which draws a bar on stderr if it is `shown`."""
    if not shown:
        yield lambda: None
        return
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=_console(), refresh_per_second=2) as bar:
        task = bar.add_task(label, total=total, completed=done)
        yield lambda: bar.advance(task)


def _console() -> Any:
    from rich.console import Console

    return Console(file=cast(Any, _Stderr()))


class _Stderr:
    """Drops what stderr cannot take, since a bar must not cost the result."""

    def __init__(self) -> None:
        self._stream = sys.stderr

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> None:
        with suppress(OSError, AttributeError):  # A closed stderr is None.
            self._stream.write(text)
            self._stream.flush()

    def flush(self) -> None:
        """Leave it to `write`."""
