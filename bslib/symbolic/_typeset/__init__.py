"""Expression to LaTeX, as a textbook would set it.

`printer` walks the expression, `order` arranges what the author did not, and `lines`
breaks a long equation, using the widths that `tex` estimates.
"""

from .printer import equation, latex

__all__ = ["equation", "latex"]
