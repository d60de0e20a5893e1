"""Keep the module paths that pickles from version 1.0 name."""

import sys
from importlib import import_module

_HOMES = {
    "_arithmetic": "_steps.arithmetic",
    "_checker": "_decide.checker",
    "_display": "_steps.display",
    "_exercise": "_steps.exercise",
    "_integral": "_steps.integral",
    "_premises": "_steps.premises",
    "_printer": "_typeset.printer",
    "_verdict": "_decide.verdict",
}

for _old, _new in _HOMES.items():
    sys.modules[f"{__package__}.{_old}"] = import_module(f".{_new}", __package__)
