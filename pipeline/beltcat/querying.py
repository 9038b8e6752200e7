"""Read-only SQL on a built catalog."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import duckdb

from beltcat.errors import BeltcatError
from beltcat.publish.manifest import DATABASE, require_known_format
from beltcat.sql import connect_offline, literal

_READING_STATEMENTS = (duckdb.StatementType.SELECT, duckdb.StatementType.EXPLAIN)


def connect(catalog: Path) -> duckdb.DuckDBPyConnection:
    """Open a catalog's folder, or its database file, with no way to write files or to reach the network."""
    path = catalog if catalog.is_file() else catalog / DATABASE
    if not path.is_file():
        raise BeltcatError(f"{path}: no such catalog; run `beltcat build` first")
    connection = connect_offline()
    try:
        connection.execute(f"ATTACH {literal(str(path.resolve()))} AS catalog (TYPE duckdb, READ_ONLY); USE catalog")
        connection.execute("SET enable_external_access = false; SET lock_configuration = true")
        ((format_version,),) = connection.execute("SELECT format_version FROM stored.format").fetchall()
        require_known_format(path, format_version)
    except duckdb.Error as error:
        connection.close()
        raise BeltcatError(f"{path}: cannot be opened as a catalog: {str(error).splitlines()[0]}") from error
    return connection


@contextmanager
def result_of(sql: str, catalog: Path) -> Iterator[duckdb.DuckDBPyConnection]:
    with connect(catalog) as connection:
        try:
            statements = connection.extract_statements(sql)
            if len(statements) != 1 or statements[0].type not in _READING_STATEMENTS:
                raise BeltcatError("the query must be one statement that only reads, such as a SELECT")
            yield connection.execute(sql)
        except duckdb.Error as error:
            raise BeltcatError(" ".join(str(error).split("\n\n")[0].split())) from error
