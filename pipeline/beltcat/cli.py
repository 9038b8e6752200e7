"""The `beltcat` command."""

import io
import sys
from collections.abc import Mapping
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Any

import typer

from beltcat import api, terminal
from beltcat.errors import BeltcatError

app = typer.Typer(
    help="Turn belt makers' catalogs into checked Parquet files and a DuckDB database.",
    epilog="Exit status: 0 done; 1 a file or a query could not be read; 2 wrong usage.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)

_PATHS = "Documents (.pdf, .txt, .tsv), or folders whose documents to read."


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


def _show_version(is_asked: bool) -> None:
    if is_asked:
        terminal.say(f"beltcat {version('beltcat')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command(epilog="With PREFECT_API_URL set, the run and its tasks show on that Prefect server.")
def build(
    paths: Annotated[
        list[Path] | None,
        typer.Argument(help=f"{_PATHS} With none: ./raw, else the five bundled catalogs.", readable=False),
    ] = None,
    out: Annotated[Path, typer.Option(help="The folder to write the catalog to.", metavar="DIR")] = Path("curated"),
) -> None:
    """Read catalogs, check every value, and write Parquet files and catalog.duckdb.

    If any document cannot be read, nothing is written and the previous catalog stays as it was.
    """
    with terminal.build_progress() as progress:
        summary = api.build(*(paths or ()), out=out, progress=progress)
    terminal.show_summary(summary)


@app.command()
def check(paths: Annotated[list[Path], typer.Argument(help=_PATHS, readable=False)]) -> None:
    """Print the findings for documents: what is wrong, where, and what was expected. Writes nothing."""
    findings = api.check(*paths)
    for finding in findings.to_dict("records"):
        terminal.say(
            f"{finding['source']}{_place(finding)}: {finding['severity']} [{finding['rule']}] {finding['message']}"
        )
        if details := [f"{name}: {finding[name]}" for name in ("printed", "expected") if finding[name]]:
            terminal.say("    " + "   ".join(details))
    counts = ", ".join(f"{count} {severity}" for severity, count in findings["severity"].value_counts().items())
    terminal.say(f"Findings: {counts or 'none'}.", to_stderr=True)


@app.command()
def tables(
    path: Annotated[Path, typer.Argument(help="A document (.pdf, .txt, .tsv).", readable=False)],
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON, with the span and place of each cell.")] = False,
) -> None:
    """Show the tables of a document as they were read, before any meaning is given to them."""
    found = api.tables(path)
    if as_json:
        terminal.write_json(found)
        return
    for number, table in enumerate(found, start=1):
        terminal.say(f"Table {number}{_place(table)}: {table['caption'] or '(no caption)'}")
        terminal.show_table(None, table["rows"])
        terminal.say()
    terminal.say(f"Tables: {len(found)}.", to_stderr=True)


@app.command(epilog="""Example: beltcat query "SELECT * FROM power_ratings WHERE profile = 'S8M' LIMIT 5" """)
def query(
    sql: Annotated[str, typer.Argument(help='One statement. "SHOW TABLES" lists the views.')],
    catalog: Annotated[Path, typer.Option(help="The folder of a built catalog.", metavar="DIR")] = Path("curated"),
    output_format: Annotated[Format, typer.Option("--format", help="How to print the rows.")] = Format.TABLE,
) -> None:
    """Run read-only SQL on a built catalog. Its views serve trusted values only."""
    from beltcat.querying import result_of

    with result_of(sql, catalog) as result:
        columns, rows = [column[0] for column in result.description], result.fetchall()
    if output_format is Format.JSON:
        # A join can give two columns one name, and a JSON object would keep only the last.
        names = [f"{name}_{count}" if (count := columns[:i].count(name)) else name for i, name in enumerate(columns)]
        terminal.write_json(dict(zip(names, row, strict=True)) for row in rows)
    elif output_format is Format.CSV:
        terminal.write_csv(columns, rows)
    else:
        terminal.show_table(columns, rows)


def _place(item: Mapping[Any, Any]) -> str:
    return "".join(f", {name} {item[name]}" for name in ("page", "line") if item[name])


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe on Windows defaults to a code page that lacks most of our text.
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(prog_name="beltcat")
    except BeltcatError as error:
        for problem in str(error).splitlines():
            terminal.say(f"error: {problem}", to_stderr=True)
        sys.exit(1)
