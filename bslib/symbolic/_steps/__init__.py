"""What a chapter calls. A step has its claim decided, and then displays it.

`steps` holds the proofs, `premises` what is stated without one, `arithmetic` the
numbers, and `exercise` the marking. `display` is the one place that writes output.
"""

from .arithmetic import compute
from .display import printed_label
from .exercise import Exercise
from .integral import integral
from .premises import assume, cite, cite_text, define
from .steps import confirm, deduce, prove, prove_negative, prove_positive, refute

__all__ = [
    "Exercise",
    "assume",
    "cite",
    "cite_text",
    "compute",
    "confirm",
    "deduce",
    "define",
    "integral",
    "printed_label",
    "prove",
    "prove_negative",
    "prove_positive",
    "refute",
]
