"""Load the Parquet files into one DuckDB file that needs nothing beside it."""

from pathlib import Path

import duckdb
import pyarrow.parquet as pq

from beltcat.publish.manifest import DATABASE, FORMAT_VERSION
from beltcat.resources import QUERIES
from beltcat.schemas import TABLES, schema_of
from beltcat.sql import connect_offline, literal

_ROW_STATUS = "How far the row can be trusted: the status of its least assured value."


def write_database(folder: Path) -> None:
    with connect_offline(folder / DATABASE) as connection:
        connection.execute("CREATE SCHEMA stored")
        connection.execute("CREATE TABLE stored.format AS SELECT ?::INTEGER AS format_version", [FORMAT_VERSION])
        for table in TABLES:
            # Read with Arrow: DuckDB would take [ ] * ? in the folder's name for a pattern.
            connection.register("parquet_rows", pq.read_table(folder / f"{table}.parquet"))
            connection.execute(f"CREATE TABLE stored.{table} AS SELECT * FROM parquet_rows")
            connection.execute((QUERIES / "views" / f"{table}.sql").read_text(encoding="utf-8"))
            _comment(connection, table, "TABLE", f"stored.{table}")
            _comment(connection, table, "VIEW", f"main.{table}")


def _comment(connection: duckdb.DuckDBPyConnection, table: str, kind: str, name: str) -> None:
    schema = schema_of(table)
    connection.execute(f"COMMENT ON {kind} {name} IS {literal(schema.description or '')}")
    for column in connection.table(name).columns:
        description = schema.columns[column].description if column in schema.columns else _ROW_STATUS
        connection.execute(f'COMMENT ON COLUMN {name}."{column}" IS {literal(description or "")}')
