"""What writing a catalog and querying one both need of DuckDB."""

from pathlib import Path

import duckdb


def connect_offline(database: Path | str = ":memory:") -> duckdb.DuckDBPyConnection:
    """A connection that never fetches or loads an extension of its own accord."""
    return duckdb.connect(database, config={"autoinstall_known_extensions": False, "autoload_known_extensions": False})


def literal(text: str) -> str:
    """Quoted text, for the statements that take no parameters."""
    return "'" + text.replace("'", "''") + "'"
