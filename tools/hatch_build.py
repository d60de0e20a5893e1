"""Put the book's sources into the wheel, for `python -m bslib book DIR`.

Hatch's own `force-include` would take notebook checkpoints too, and would leave a copy
that goes stale beside an editable install.
"""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BookSources(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        root = Path(self.root)
        for path in root / "_config.yml", root / "_toc.yml", *root.glob("book/**/*"):
            name = path.relative_to(root)
            litter = any(p.startswith(".") or p == "__pycache__" for p in name.parts)
            if not (litter or path.is_dir()):
                target = f"bslib/_sources/{name.as_posix()}"
                build_data["force_include"][str(path)] = target
