import io
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from html.parser import HTMLParser

import pandas as pd
import pytest
from matplotlib.figure import Figure
from study_support import cities, csv_rows, guess, study_of
from tspmeta import InputError
from tspmeta.experiment import (
    compare,
    plot_convergence,
    plot_ecdf,
    plot_gaps,
    plot_ranks,
    plot_time_to_target,
)
from tspmeta.experiment._analysis import iohanalyzer
from tspmeta.experiment._report import page
from tspmeta.experiment._report.page import write_report

HOSTILE = "=1+1\"></td><script>document.title='ran'</script><img src=x id=injected> $\\bad{$ |_"


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    with ThreadPoolExecutor(1) as thread:
        return compare(
            [cities(name=HOSTILE)],
            {HOSTILE: guess, "ils": "ils"},
            seeds=3,
            iterations=3,
            out=tmp_path_factory.mktemp("study"),
            executor=thread,
        )


def assert_only_text(page):
    assert HOSTILE in page.texts
    assert "ran" not in page.texts
    assert "script" not in [tag for tag, _ in page.tags]
    sources = [attributes["src"] for _, attributes in page.tags if "src" in attributes]
    assert [source[:15] for source in sources] == ["data:image/png;"] * 3


def test_the_report_is_self_contained_and_ranks_first(hostile):
    text = (hostile.directory / "report.html").read_text("utf-8")
    assert text.index("<h2>Ranking") == text.index("<h2")
    assert "best found" in text
    assert_only_text(Page(text))


def test_a_hostile_name_stays_text_in_a_browser(hostile, tmp_path):
    browser = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser:
        pytest.skip("needs chromium or google-chrome on PATH")
    # Chromium's sandbox cannot start as root, which containers are. No name resolves.
    options = ["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking"]
    options += ["--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server"]
    page = (hostile.directory / "report.html").as_uri()
    command = [browser, *options, f"--user-data-dir={tmp_path}", "--dump-dom", page]
    shown = subprocess.run(command, capture_output=True, check=True, encoding="utf-8", timeout=180)
    assert_only_text(Page(shown.stdout))


def test_a_hostile_name_stays_text_in_the_exports(hostile):
    assert {row["instance"] for row in csv_rows(hostile.directory)} == {"'" + HOSTILE}
    assert set(hostile.runs["instance"]) == {HOSTILE}
    markdown, latex = hostile.to_markdown(), hostile.to_latex()
    assert "<script" not in markdown
    assert r"\$\\bad{\$ \|\_" in markdown
    assert r"\$\textbackslash{}bad\{\$ \textbar{}\_" in latex
    assert (hostile.directory / "tables.md").read_text("utf-8") == markdown
    assert (hostile.directory / "tables.tex").read_text("utf-8") == latex


def test_plots_draw_the_runs_on_the_given_axes(tmp_path):
    study = study_of(tmp_path, {"x": {"poor": [150, 150], "good": [100, 100, 120, None]}})
    left, middle, right = Figure().subplots(1, 3)
    assert plot_convergence(study, "x", left, x="evaluations") is left
    good, poor = left.get_lines()
    assert good.get_xydata()[[0, -1]].tolist() == [[10, 100], [40, 0]]
    assert poor.get_ydata()[-1] == 50
    assert [text.get_text() for text in left.get_legend().get_texts()] == ["good", "poor"]
    good, poor = plot_time_to_target(study, "x", middle).get_lines()
    assert good.get_xydata()[1:].tolist() == [[2, 25], [2, 50], [4, 50]]
    assert poor.get_ydata().max() == 0
    labels = plot_gaps(study, "x", right).get_yticklabels()
    assert [label.get_text() for label in labels] == ["good", "poor"]
    with pytest.raises(InputError, match="no instance 'y'"):
        plot_gaps(study, "y", right)


@pytest.mark.parametrize(
    "lengths",
    [{"x": {"a": []}}, {"x": {"a": [None]}}, {"x": {"a": [1]}, "y": {"b": [None]}}],
    ids=["no runs", "only failures", "no shared instance"],
)
def test_a_study_with_little_in_it_still_gets_a_report(tmp_path, lengths):
    write_report(study_of(tmp_path, lengths))
    assert "<h2>Ranking" in (tmp_path / "report.html").read_text("utf-8")


def test_the_ecdf_and_the_fixed_targets_count_runs_by_hand(tmp_path):
    # Each run is at twice its length after 1 s, at its length after 2 s, and ends at 4 s.
    study = study_of(tmp_path, {"map": {"a": [100, 104], "b": [150, None]}})
    table = study.fixed_target([200, 5, 0]).set_index(["method", "target"])
    assert table["reached"].tolist() == [2, 2, 1, 1, 0, 0]
    assert table["expected"].tolist() == [1, 2, 6, 5, float("inf"), float("inf")]
    first, second = plot_ecdf(
        study, Figure().add_subplot(), x="evaluations", targets=[200, 5, 0]
    ).lines
    assert first.get_xydata()[1:].ravel().tolist() == pytest.approx(
        [10, 100 / 3, 20, 500 / 6, 40, 500 / 6]
    )
    assert second.get_ydata()[-1] == pytest.approx(100 / 6)


def test_the_rank_diagram_joins_just_the_methods_that_no_test_parts(tmp_path):
    lengths = {
        f"map{i}": {"a": [100], "b": [110 + i + i % 2], "c": [111 + i - i % 2]} for i in range(12)
    }
    ax = plot_ranks(study_of(tmp_path, lengths), Figure().add_subplot())
    assert [list(line.get_xdata()) for line in ax.lines if line.get_marker() == "o"] == [[2.5, 2.5]]
    assert ax.texts[0].get_text().strip() == "a (1.00)"


def test_the_export_for_iohanalyzer(tmp_path):
    header, *rows = study_of(tmp_path, {"map": {"a": [None, 7]}}).to_iohanalyzer().splitlines()
    assert header.startswith("Evaluation counter,Function values,Function ID,Algorithm ID,")
    assert rows == ["10,14,map,a,5,1,1.0", "20,7,map,a,5,1,2.0", "40,7,map,a,5,1,4.0"]


@pytest.mark.parametrize("most_rows", [20_000, 8])
def test_the_export_gives_every_run_a_row_at_each_count(tmp_path, monkeypatch, most_rows):
    monkeypatch.setattr(iohanalyzer, "_ROWS_IN_GROUP", most_rows)
    study = compare(
        [cities()], [guess], seeds=4, evaluations=300, out=tmp_path, workers=1, report=False
    )
    rows = pd.read_csv(io.StringIO(study.to_iohanalyzer()))
    table = rows.pivot(index="Evaluation counter", columns="Run ID", values="Function values")
    # As in R, a gap spoils the running minimum from there on.
    curves = table.cummin(skipna=False)
    assert curves.iloc[-1].tolist() == study.runs["length"].tolist()
    assert curves.equals(table) and len(rows) <= most_rows + 4
    for step in study.result("map0", "guess", 0).history if most_rows > 8 else ():
        assert table.loc[step.evaluations, 1] == step.length


@pytest.mark.parametrize("label", ["a", "seventeen-letters", "W" * 60])
def test_no_label_is_clipped_or_runs_into_another_panel(tmp_path, monkeypatch, label):
    figures = []
    monkeypatch.setattr(page, "_image", lambda figure, *_, **__: figures.append(figure) or "")
    write_report(study_of(tmp_path, {"map": {label: [7, 8], "b": [9, 9]}}))
    figure = figures[-1]
    figure.draw_without_rendering()
    boxes = [ax.get_tightbbox() for ax in figure.axes]
    assert min(box.x0 for box in boxes) >= 0 and max(box.x1 for box in boxes) <= figure.bbox.x1
    assert boxes[0].x1 <= boxes[1].x0 and boxes[2].x1 <= boxes[3].x0
    assert "Evaluations do not compare" in (tmp_path / "report.html").read_text("utf-8")
