"""Take a chapter's functions out of its notebook, as a student would copy them."""

import ast
import json
from functools import cache
from pathlib import Path
from types import SimpleNamespace

BOOK = Path(__file__).parents[2] / "book"


def statements(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    code = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    return [statement for text in code for statement in ast.parse(text).body]


@cache
def functions(chapter):
    """A chapter's imports and functions, with none of its variables."""
    (path,) = BOOK.glob(f"{chapter}*.ipynb")
    kinds = ast.Import | ast.ImportFrom | ast.FunctionDef
    kept = [statement for statement in statements(path) if isinstance(statement, kinds)]
    names = {}
    exec(compile(ast.Module(kept, []), path.name, "exec"), names)
    return SimpleNamespace(**names)
