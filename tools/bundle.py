"""A build hook that puts the schemas, the SQL and the five catalogs inside the wheel's one package."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

BUNDLED = ("schemas/*.py", "queries/**/*.sql", "raw/*.pdf", "raw/*.toml")


class BundleHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install reads them from the checkout, and a copy would go stale.
        if version == "editable":
            return
        root = Path(self.root)
        for path in (path for pattern in BUNDLED for path in root.glob(pattern)):
            build_data["force_include"][str(path)] = f"beltcat/bundled/{path.relative_to(root).as_posix()}"
