"""A stored study, opened for analysis."""

from tspmeta.experiment._analysis.analysis import Analysis
from tspmeta.experiment._analysis.iohanalyzer import iohanalyzer_csv
from tspmeta.experiment._report import tables


class Study(Analysis):
    """The runs that a study's folder holds at this moment, and their statistics.

    Opening a study changes nothing, so it is safe while the study is running.

    Args:
        directory: A folder written by `compare`.
        target_gap: The gap in percent at which a run counts as a success.
    """

    def to_markdown(self) -> str:
        """Return the study's tables as Markdown."""
        return "\n".join(table.markdown() for table in tables.all_tables(self))

    def to_latex(self) -> str:
        """Return the study's tables as LaTeX, for the booktabs package."""
        return "\n".join(table.latex() for table in tables.all_tables(self))

    def to_iohanalyzer(self) -> str:
        """Return the runs' histories as CSV, for IOHanalyzer's upload of a custom table."""
        return iohanalyzer_csv(self)
