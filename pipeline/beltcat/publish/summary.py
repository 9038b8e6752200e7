"""What a build read and wrote."""

from collections import Counter
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class SourceSummary:
    """`values` counts the source's values by status."""

    source: str
    tables_found: int
    tables_loaded: int
    values: dict[str, int]
    findings: int


@dataclass(frozen=True)
class BuildSummary:
    out: Path
    sources: list[SourceSummary]

    @property
    def values(self) -> dict[str, int]:
        """The values of all sources, by status."""
        total: Counter[str] = Counter()
        for source in self.sources:
            total.update(source.values)
        return dict(total)
