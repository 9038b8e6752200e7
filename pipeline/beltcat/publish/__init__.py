"""Publish: checked rows to Parquet, a manifest and a DuckDB file."""
