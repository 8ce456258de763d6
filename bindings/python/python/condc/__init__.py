"""Conditions of TCC, STx, Datamine, Dos9 and Golf, compiled once and run on rows and frames.

>>> import condc
>>> ore = condc.compile("$au#>=2.5, $rock#<>waste", "datamine")
>>> ore.test({"au": 3.1, "rock": "basalt"})
True
"""

from condc._compiled import Condition, Rules
from condc._compiling import compile, compile_rules, load
from condc._errors import CompileError, CompileWarning, Error, EvalError
from condc._mask import Mask
from condc._native import VERSION as __version__

__all__ = [
    "CompileError",
    "CompileWarning",
    "Condition",
    "Error",
    "EvalError",
    "Mask",
    "Rules",
    "__version__",
    "compile",
    "compile_rules",
    "load",
]
