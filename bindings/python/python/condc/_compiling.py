"""From a source or its saved form to a compiled condition or set."""

import difflib
import itertools
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Literal

from condc import _native
from condc._compiled import Condition, Rules
from condc._errors import CompileWarning

Missing = Literal["dialect", "false"]
Types = Mapping[str, type | str]
Functions = Mapping[str, Callable[..., object]]
Limits = Mapping[str, int]
Grants = tuple[dict[str, Callable[..., object]], bool, list[tuple[str, int]]]


def compile(
    source: str,
    dialect: str,
    *,
    missing: Missing = "dialect",
    types: Types | None = None,
    functions: Functions | None = None,
    user_functions: str | None = None,
    files: bool = False,
    by_the_manual: bool = False,
    limits: Limits | None = None,
) -> Condition:
    """Compile a condition, and report its likely slips as `CompileWarning`.

    Args:
        source: The condition.
        dialect: "tcc", "stx", "datamine", "dos9" or "golf".
        missing: With "false", a row is false if a variable is unset in it. Otherwise each dialect
            has its own rule.
        types: For a variable's name `int`, `float`, `bool`, `str`, or "id" for text that never
            compares as a number. A value of another type is then an error.
        functions: Callables by name, for the condition to call. They get their arguments as text.
        user_functions: TCC's own functions, with one `name=definition` a line.
        files: Whether the condition may look at files, the clock and the rest of the machine.
        by_the_manual: Whether to follow the dialect's manual where its real program differs.
        limits: Bounds by name, such as `regex_steps`.

    Raises:
        CompileError: The condition breaks its dialect's rules.
    """
    _require_text("the condition", source)
    grants = _grants(functions, files, limits)
    options = _options(dialect, missing, types, user_functions, by_the_manual, grants)
    condition = Condition((options, source), grants)
    inputs = condition._inputs
    _warn(condition._warnings(), _misspelt(types, inputs), _mixed_moments(inputs))
    return condition


def compile_rules(
    rules: Mapping[str, str] | Iterable[tuple[str, str]],
    dialect: str,
    *,
    missing: Missing = "dialect",
    types: Types | None = None,
    functions: Functions | None = None,
    user_functions: str | None = None,
    files: bool = False,
    by_the_manual: bool = False,
    limits: Limits | None = None,
) -> Rules:
    """Compile named conditions into a set, which costs about as much as the few that match.

    It takes a mapping or pairs of a name and a condition, and the options of `compile`.

    Raises:
        CompileError: That of the first bad rule, with those of the others as its notes.
    """
    if isinstance(rules, str):
        raise TypeError("the rules are a mapping, or pairs of a name and a condition")
    pairs = [(name, it) for name, it in (rules.items() if isinstance(rules, Mapping) else rules)]
    for name, condition in pairs:
        _require_text("a rule's name", name)
        _require_text(f"the rule `{name}`", condition)
    grants = _grants(functions, files, limits)
    options = _options(dialect, missing, types, user_functions, by_the_manual, grants)
    compiled = Rules((options, pairs), grants)
    inputs = compiled._inputs
    own = Rules._warnings(options, pairs)
    _warn(own, _misspelt(types, inputs), _mixed_moments(inputs), _mixed_truths(inputs))
    return compiled


def load(
    saved: bytes,
    *,
    functions: Functions | None = None,
    files: bool = False,
    limits: Limits | None = None,
) -> Condition | Rules:
    """Open what `to_bytes` or `condc build` saved. The options are those of `compile`.

    Raises:
        CompileError: The bytes are damaged, or of a later release.
    """
    if not isinstance(saved, bytes | bytearray | memoryview):
        raise TypeError(f"`load` takes a file's bytes, and not {type(saved).__name__}")
    saved = bytes(saved)
    kind = Rules if _native.is_saved_set(saved) else Condition
    return kind(saved, _grants(functions, files, limits))


def _require_text(what: str, text: object) -> None:
    if not isinstance(text, str):
        raise TypeError(f"{what} must be a str, and not {type(text).__name__}")
    text.encode()  # It says where a surrogate stands.


def _grants(functions: Functions | None, files: bool, limits: Limits | None) -> Grants:
    for name, function in (functions or {}).items():
        if not callable(function):
            raise TypeError(f"the function `{name}` cannot be called")
    by_name = {name.lower(): it for name, it in (functions or {}).items()}
    return by_name, bool(files), list((limits or {}).items())


def _options(
    dialect: str,
    missing: Missing,
    types: Types | None,
    user_functions: str | None,
    by_the_manual: bool,
    grants: Grants,
) -> _native.Options:
    if missing not in ("dialect", "false"):
        raise ValueError(f'`missing` is "dialect" or "false", and not {missing!r}')
    functions, _, limits = grants
    spelt = [(name, getattr(it, "__name__", str(it))) for name, it in (types or {}).items()]
    named = [(name, "text" if it == "str" else it) for name, it in spelt]
    return _native.Options(
        dialect, missing == "false", named, list(functions), user_functions, by_the_manual, limits
    )


def _misspelt(types: Types | None, inputs: _native.Inputs) -> list[CompileWarning]:
    """`types` may describe a whole table, so only a name that nearly fits is suspect."""
    given = {name.lower() for name in types or ()}
    variables = {name.lower() for name in inputs.names}
    return [
        CompileWarning(f"`types` has `{near}`, but the variable is `{name}`")
        for name in sorted(variables - given)
        for near in difflib.get_close_matches(name, given - variables, 1, 0.85)
    ]


def _mixed_truths(inputs: _native.Inputs) -> list[CompileWarning]:
    """All rules share one spelling of a value, so one of them could change another's answer."""
    return [
        CompileWarning(
            f"`{name}` is compared both with `true` or `false` and with a number, "
            "so a bool counts as 1 or 0, and equals neither word"
        )
        for name in itertools.compress(inputs.names, inputs.have_mixed_truths)
    ]


def _mixed_moments(inputs: _native.Inputs) -> list[CompileWarning]:
    return [
        CompileWarning(f"`{name}` is compared with times both after a `T` and after a blank")
        for name in itertools.compress(inputs.names, inputs.have_mixed_moments)
    ]


def _warn(*found: list[CompileWarning]) -> None:
    for warning in itertools.chain(*found):
        warnings.warn(warning, stacklevel=3)
