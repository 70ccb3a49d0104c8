"""`ugparse report`, and the options and the ending that it shares with `batch`."""

from __future__ import annotations

import functools
import json
import re
import sys
from typing import Any, NamedTuple, NoReturn

import click

from ugparse.cli.arguments import Count
from ugparse.cli.options import Command, warn
from ugparse.evaluation.coverage.report import failures
from ugparse.evaluation.records import Record

_TOP_IN_TEXT = 10


class ReportForm(NamedTuple):
    """How the report is shown and judged."""

    format: str
    top: int | None
    min_coverage: float | None

    def finish(self, report: Record, error: str = "") -> NoReturn:
        """Print the report, and exit: with 1 if the run does not pass, but with 2 if it had an `error`."""
        sys.stdout.write(self._written(report))
        sys.stdout.flush()
        reasons = failures(report, self.min_coverage)
        for reason in filter(None, [*reasons, error]):
            click.echo(f"ugparse: {reason}", err=True)
        raise SystemExit(2 if error else int(bool(reasons)))

    def _written(self, report: Record) -> str:
        if self.format == "json":
            return json.dumps(report, ensure_ascii=False) + "\n"
        if self.format == "csv":
            from ugparse.render.reports.coverage_csv import coverage_csv

            return coverage_csv(report)
        if self.format == "html":
            from ugparse.render.reports.coverage_page import coverage_page

            return coverage_page(report) + "\n"
        from ugparse.render.reports.coverage_text import coverage_text

        return coverage_text(report, self.top)


def _share(context: click.Context, parameter: click.Parameter, text: str | None) -> float | None:
    if text is None:
        return None
    number = re.fullmatch(r"([0-9]+\.?[0-9]*|\.[0-9]+)\s*(%?)", text.strip().replace(",", "."))
    if not number or float(number[1]) > 100:
        raise click.BadParameter("give a percentage such as 90 or 90%, or a fraction such as 0.9")
    # Shifting the exponent rounds only once, so that 57% is exactly 57 / 100.
    return float(f"{number[1]}e-2" if number[2] or float(number[1]) > 1 else number[1])


def report_options(command: Command) -> Command:
    """Adds `--format`, `--top` and `--min-coverage`; the command gets `form`."""

    @click.option(
        "--format", type=click.Choice(["text", "json", "csv", "html"]), default="text", help="Of the report (text)."
    )
    @click.option("--top", type=Count(0), metavar="N", help=f"Rows in each list ({_TOP_IN_TEXT} in text).")
    @click.option("--min-coverage", callback=_share, metavar="PERCENT", help="Exit with 1 if coverage is lower.")
    @functools.wraps(command)
    def gathered(format: str, top: int | None, min_coverage: float | None, **arguments: Any) -> Any:
        top = _TOP_IN_TEXT if top is None and format == "text" else top
        return command(form=ReportForm(format, top, min_coverage), **arguments)

    return gathered


@click.command("report", epilog="ugparse report results.jsonl --format html > report.html")
@click.argument("path", metavar="RESULTS")
@report_options
def command(path: str, form: ReportForm) -> None:
    """Give the report for a results file, without parsing."""
    from ugparse.evaluation.results_file.reading import open_results

    with open_results(path) as results:
        report = results.report(form.top)
        warn(*results.shortfall())
    form.finish(report)
