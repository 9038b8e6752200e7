"""The Python API. Each function mirrors the command of the same name, and imports only what it needs."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from beltcat.errors import Problems
from beltcat.publish.summary import BuildSummary

if TYPE_CHECKING:
    import pandas as pd

AnyPath = str | os.PathLike[str]


def build(
    *paths: AnyPath, out: AnyPath = "curated", progress: Callable[[str, str], None] | None = None
) -> BuildSummary:
    """Build a catalog in `out` from documents, or from the documents directly in folders.

    With no paths, read `./raw`, or the bundled catalogs if there is no such folder. `progress` is called, from
    several threads, with a source's id and the stage that it has reached. If any document cannot be read, raise
    `BeltcatError` and leave the previous catalog as it was.
    """
    from beltcat.orchestration.session import prefect_session
    from beltcat.publish.manifest import require_replaceable
    from beltcat.sources import default_folder, find_sources

    sources = find_sources([Path(path) for path in paths] or [default_folder()])
    require_replaceable(Path(out))
    progress = progress or (lambda source, stage: None)
    for source in sources:
        progress(source.id, "waiting")
    with prefect_session():
        from beltcat.flow import build_flow, on_progress

        token = on_progress.set(progress)
        try:
            return build_flow(sources, Path(out))
        finally:
            on_progress.reset(token)


def check(*paths: AnyPath) -> pd.DataFrame:
    """The findings for documents, with the columns of the `findings` view. Nothing is written."""
    import pandas as pd

    from beltcat.extract import extract
    from beltcat.frames import to_frames, typed_frame
    from beltcat.normalise import normalise
    from beltcat.sources import find_sources
    from beltcat.validate import validate

    findings, problems = [typed_frame("findings", [])], Problems()
    for source in find_sources(Path(path) for path in paths):
        with problems.noted():
            document = validate(normalise(extract(source.path), source.sidecar.series))
            findings.append(to_frames(source.id, document)["findings"])
    problems.raise_any()
    return pd.concat(findings, ignore_index=True)


def tables(path: AnyPath) -> list[dict[str, Any]]:
    """The tables of a document as they were read.

    Each has `page`, `line`, `caption`, `rows` (the text of the cells), `headings`, `engine`, and `cells`: the row,
    column, spans and place of every cell that has text.
    """
    from beltcat.extract import extract

    return [table.as_dict() for table in extract(Path(path)).tables]


def query(sql: str, *, catalog: AnyPath = "curated") -> pd.DataFrame:
    """Run one read-only SQL statement on a catalog, given as its folder or its database file."""
    from beltcat.querying import result_of

    with result_of(sql, Path(catalog)) as result:
        return result.df()
