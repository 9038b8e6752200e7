"""Show progress, tables and results on the terminal. Text from a document is never taken for markup."""

import csv
import json
import math
import re
import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from rich.cells import cell_len
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn, TimeElapsedColumn

from beltcat.publish.summary import BuildSummary

_STAGES = ("waiting", "extract", "normalise", "validate", "done")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")


def say(text: str = "", to_stderr: bool = False) -> None:
    print(_CONTROL.sub("�", text), file=sys.stderr if to_stderr else sys.stdout)


@contextmanager
def build_progress() -> Iterator[Callable[[str, str], None]]:
    """A bar for each document on a terminal; elsewhere, a line as each is done."""
    console = Console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TextColumn("{task.fields[stage]}")
    bars: dict[str, TaskID] = {}
    lock = threading.Lock()
    with Progress(
        *columns, TimeElapsedColumn(), console=console, transient=True, disable=not console.is_terminal
    ) as live:

        def report(source: str, stage: str) -> None:
            with lock:
                if source not in bars:
                    bars[source] = live.add_task(source, total=len(_STAGES) - 1, stage=stage)
                live.update(
                    bars[source], completed=_STAGES.index(stage), stage=stage.replace("waiting", "waiting for Prefect")
                )
                if stage == "done" and not console.is_terminal:
                    say(f"read {source}", to_stderr=True)

        yield report


def show_summary(summary: BuildSummary) -> None:
    rows: list[list[Any]] = [
        [source.source, source.tables_found, source.tables_loaded, *source.values.values(), source.findings]
        for source in summary.sources
    ]
    total = ["all", *map(sum, zip(*(row[1:] for row in rows), strict=True))]
    show_table(["source", "tables", "loaded", *summary.values, "findings"], [*rows, total] if len(rows) > 1 else rows)
    for source in (source for source in summary.sources if not source.tables_loaded):
        say(f"warning: {source.source} gave no values; `beltcat tables` shows what was read", to_stderr=True)
    say()
    say(f"Wrote catalog.duckdb, the Parquet files and manifest.json to {summary.out}")


def show_table(header: Sequence[str] | None, rows: Iterable[Sequence[Any]]) -> None:
    """Aligned columns, with CJK text at its true width. Nothing is cut or wrapped, as that could change a number."""
    rows = list(rows)
    texts = [["" if item is None else str(item) for item in row] for row in ([header] if header else []) + rows]
    widths = [max(map(cell_len, column)) for column in zip(*texts, strict=True)]
    is_numeric = [any(isinstance(row[i], int | float | Decimal) for row in rows) for i in range(len(widths))]
    if header:
        texts.insert(1, ["─" * width for width in widths])
    for row in texts:
        pads = (" " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True))
        cells = (pad + text if right else text + pad for text, pad, right in zip(row, pads, is_numeric, strict=True))
        say("  ".join(cells).rstrip())


def write_csv(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    for row in (header, *rows):
        # The apostrophe keeps a spreadsheet from running a document's text as a formula.
        writer.writerow(
            f"'{item}" if isinstance(item, str) and item.startswith(_FORMULA_START) else item for item in row
        )


def write_json(items: Iterable[dict[str, Any]]) -> None:
    """A JSON list with an item on each line."""
    lines = (json.dumps({key: _for_json(item[key]) for key in item}, ensure_ascii=False, default=str) for item in items)
    print("[" + ",\n ".join(lines) + "]")


def _for_json(item: Any) -> Any:
    if isinstance(item, Decimal):
        return float(item)
    return None if isinstance(item, float) and not math.isfinite(item) else item
