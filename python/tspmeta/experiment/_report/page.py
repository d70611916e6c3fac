"""report.html: one file with no scripts and nothing to fetch."""

from __future__ import annotations

import base64
import io
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from html import escape
from typing import Any

from tspmeta._io.atomic import write_atomically
from tspmeta._plot.labels import short_label
from tspmeta._plot.tours import plot_tour, rank_text
from tspmeta._system.extras import require
from tspmeta._system.wording import length_text, printable
from tspmeta.experiment._analysis.cautions import cautions
from tspmeta.experiment._analysis.ruled_order import rank_of
from tspmeta.experiment._report import tables
from tspmeta.experiment._report.markup import Table
from tspmeta.experiment._report.overview_plots import plot_ecdf, plot_ranks
from tspmeta.experiment._report.plots import plot_convergence, plot_gaps, plot_time_to_target
from tspmeta.experiment._report.study import Study
from tspmeta.experiment._store.settings import REPORT_FILES, spell

_DPI = 100
_PANEL, _Y_AXIS = 3.9, 0.85  # Widths in inches.
_MOST_LABELS_IN_PANEL = 20

_HEAD = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2330; background: white;
       max-width: 1240px; margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h2 { margin: 1.6em 0 .5em; border-bottom: 1px solid #ccd3dd; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 3px 8px; text-align: right; white-space: nowrap; background: white; }
th { border-bottom: 2px solid #1c2330; }
.wide th { vertical-align: bottom; }
.wide th + th span { writing-mode: vertical-rl; rotate: 180deg; }
.wide th, .wide td { padding: 3px 4px; font-size: 12px; }
tr:nth-child(odd) td { background: #f3f5f8; }
th:first-child, td:first-child { text-align: left; position: sticky; left: 0;
       max-width: 24em; overflow: hidden; text-overflow: ellipsis; }
tr td.best.best { font-weight: bold; background: #dcefdc; }
tr td.better.better { background: #dcefdc; }
tr td.worse.worse { background: #f8e0dc; }
.note { color: #4a5568; max-width: 62em; }
.warning { background: #fff4d6; border-left: 4px solid #d69e2e; padding: .5em .8em; }
nav a { display: inline-block; margin-right: 1em; }
img { max-width: 100%; }
</style>"""


def write_report(
    study: Study, on_picture: Callable[[], None] = lambda: None, control: str | None = None
) -> None:
    """Write the report, and its tables as Markdown and LaTeX, into the study's folder."""
    overview = tables.overview(study, control)
    details = [tables.instance_table(study, label) for label in tables.instances_run(study)]
    texts = (
        _page(study, overview, details, on_picture),
        "\n".join(table.markdown() for table in overview + details),
        "\n".join(table.latex() for table in overview + details),
        study.to_iohanalyzer(),
    )
    for name, text in zip(REPORT_FILES, texts, strict=True):
        write_atomically(study.directory / name, text)


def _page(
    study: Study, overview: list[Table], details: list[Table], on_picture: Callable[[], None]
) -> str:
    settings = study._settings
    title = escape(printable(f"Study: {study.directory.name}"))
    parts = [
        _HEAD,
        f"<title>{title}</title>\n<h1>{title}</h1>",
        f"<p>Each run had one thread and {escape(spell(settings.budget))}.</p>",
        f'<p class="note">{"" if "evaluations" in settings.budget else tables.ON_EVALUATIONS}</p>',
        '<nav><a href="#instances">To the instances</a></nav>',
        *(f'<p class="warning">Warning: {escape(printable(own))}</p>' for own in cautions(study)),
        f"<h2>{escape(overview[0].title)}</h2>\n{_without_cautions(overview[0]).html()}",
        *_overview_pictures(study),
        *(f"<h2>{escape(printable(table.title))}</h2>\n{table.html()}" for table in overview[1:]),
        '<h2 id="instances">Instances</h2>\n<nav>',
        *(
            f'<a href="#i{place}">{escape(printable(table.title))}</a>'
            for place, table in enumerate(details)
        ),
        "</nav>",
    ]
    for place, table in enumerate(details):
        parts += [
            f'<h2 id="i{place}">{escape(printable(table.title))}</h2>',
            table.html(),
            _picture(study, table.title),
            '<p><a href="#instances">All instances</a></p>',
        ]
        on_picture()
    parts += [
        "<h2>Settings</h2>\n<ul>",
        *(
            f"<li><b>{escape(printable(label))}</b>: {escape(printable(spell(method)))}</li>"
            for label, method in settings.methods.items()
        ),
        *(f"<li>Run with {escape(spell(versions))}</li>" for versions in settings.environments),
        "</ul>\n</html>\n",
    ]
    return "\n".join(parts)


def _without_cautions(table: Table) -> Table:
    """The page has them at its top."""
    return replace(table, note=table.note.partition(" Warning: ")[0])


def _overview_pictures(study: Study) -> Iterator[str]:
    count = len(study.ranking())
    plots: list[tuple[Callable[..., Any], float, str]] = []
    if count > 1:
        ranks = "Mean ranks, and the methods that no test tells apart"
        plots.append((plot_ranks, 1.6 + 0.28 * count, ranks))
    if count > 0:
        targets = "The share of targets reached as the runs go on"
        plots.append((plot_ecdf, max(4.5, 0.22 * count), targets))
    for plot, height, description in plots:
        figure = require("matplotlib.figure", extra="experiment").Figure(
            (10, height), layout="constrained"
        )
        plot(study, figure.add_subplot())
        # The layout engine can leave a long label half outside.
        yield _image(figure, description, bbox_inches="tight")


def _picture(study: Study, instance: str) -> str:
    cells = study._runs_on(instance)
    runs = [run for cell in cells.values() for run in cell if run.error is None]
    if not runs:
        return ""
    height = 2 * max(3.6, 1 + 0.19 * len(cells))
    # The margins are worked out here: a layout engine would take longer than all the drawing.
    left = max(_Y_AXIS, 0.25 + _widest(cells, "medium"))
    legend = 0.65 + _widest(cells, "small")
    width = left + 2 * (_PANEL + legend) + _Y_AXIS
    figure = require("matplotlib.figure", extra="experiment").Figure((width, height))
    margins = {"left": left / width, "right": 1 - legend / width, "top": 0.95, "bottom": 0.07}
    grid = figure.add_gridspec(2, 2, hspace=0.3, wspace=(legend + _Y_AXIS) / _PANEL, **margins)
    plot_convergence(study, instance, figure.add_subplot(grid[0, 0])).set_title(
        "Median and quartiles"
    )
    plot_time_to_target(study, instance, figure.add_subplot(grid[0, 1])).set_title("Time to target")
    plot_gaps(study, instance, figure.add_subplot(grid[1, 0])).set_title("Final gaps")
    best = study.result(*min(runs, key=rank_of).key)
    ax = figure.add_subplot(grid[1, 1])
    ranks = rank_text(best.problem, best.tour)
    ranks += "length " * bool(ranks)
    ranks += length_text(best.length)
    title = f"Best tour: {ranks}, {short_label(best.method)}, seed {best.seed}"
    labelled = len(best.problem) <= _MOST_LABELS_IN_PANEL
    plot_tour(best.problem, best.tour, ax, labelled=labelled).set_title(title, parse_math=False)
    return _image(figure, f"Convergence, time to target, final gaps and best tour on {instance}")


def _widest(labels: Iterable[str], size: str) -> float:
    """Return the width of the longest label, in inches."""
    require("matplotlib", extra="experiment")
    from matplotlib.backends.backend_agg import RendererAgg
    from matplotlib.font_manager import FontProperties

    renderer: Any = RendererAgg(1, 1, _DPI)  # type: ignore[no-untyped-call]
    font = FontProperties(size=size)
    with _glyphs_may_be_missing():
        sizes = [
            renderer.get_text_width_height_descent(short_label(label), font, False)
            for label in labels
        ]
    return float(max(width for width, _, _ in sizes)) / _DPI


@contextmanager
def _glyphs_may_be_missing() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # The tables have the label in full.
        yield


def _image(figure: Any, description: str, **options: Any) -> str:
    png = io.BytesIO()
    with _glyphs_may_be_missing():
        figure.savefig(png, format="png", dpi=_DPI, **options)
    source = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return f'<img alt="{escape(printable(description))}" src="{source}">'
