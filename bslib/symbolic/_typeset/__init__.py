"""Expression to LaTeX, as a textbook would set it.

`printer` walks the expression, `order` arranges what the author did not, and `lines`
breaks a long equation, using the widths that `tex` estimates. `plain` gives the same
expression as text.
"""

from .plain import plain
from .printer import equation, latex

__all__ = ["equation", "latex", "plain"]
