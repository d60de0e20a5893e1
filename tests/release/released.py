"""What version 1.0 offered, as record_release.py stored it in the folder 1.0."""

import json
import lzma
from functools import cache
from pathlib import Path

FOLDER = Path(__file__).with_name("1.0")


@cache
def stored(name):
    """The JSON in one of the folder's files."""
    data = (FOLDER / name).read_bytes()
    return json.loads(lzma.decompress(data) if name.endswith(".xz") else data)


def notebooks():
    """Each released notebook, without outputs, under a name such as 04-hedge.ipynb."""
    return stored("notebooks.json.xz")


def write_notebooks(folder, names=None):
    """Write the released notebooks, or those named, into a folder. Returns paths."""
    paths = [Path(folder) / name for name in names or notebooks()]
    for path in paths:
        path.write_text(json.dumps(notebooks()[path.name], indent=1), encoding="utf-8")
    return paths
