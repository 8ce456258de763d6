from collections.abc import Callable, Iterable
from typing import Any, Self, TypeAlias, TypeVar, final

from typing_extensions import disjoint_base

from condc._errors import CompileWarning

_Row = TypeVar("_Row")
# The functions by name in lower case, whether files may be read, and the limits by name.
_Grants: TypeAlias = tuple[dict[str, Callable[..., object]], bool, list[tuple[str, int]]]
# A number of rows, and for each variable the name and content of its column.
_Part: TypeAlias = tuple[int, list[tuple[str, Any] | None]]

__all__ = [
    "VERSION",
    "Array",
    "Bits",
    "Condition",
    "Inputs",
    "Options",
    "Rules",
    "Stream",
    "add_quick_test",
    "is_saved_set",
]

VERSION: str

def add_quick_test(kind: type[Condition]) -> None: ...
def is_saved_set(bytes: bytes) -> bool: ...

@final
class Options:
    def __new__(
        cls,
        dialect: str,
        missing_is_false: bool,
        types: list[tuple[str, str]],
        functions: list[str],
        user_functions: str | None,
        by_the_manual: bool,
        limits: list[tuple[str, int]],
    ) -> Self: ...

@final
class Inputs:
    @property
    def dialect(self) -> str: ...
    @property
    def names(self) -> tuple[str, ...]: ...
    @property
    def have_defaults(self) -> list[bool]: ...
    @property
    def have_mixed_truths(self) -> list[bool]: ...
    @property
    def have_mixed_moments(self) -> list[bool]: ...
    @property
    def grants(self) -> _Grants: ...
    def find_columns(self, columns: list[str]) -> list[int | None]: ...

@final
class Array:
    def __len__(self) -> int: ...
    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]: ...

@final
class Stream:
    def __new__(cls, table: object) -> Self: ...
    @property
    def names(self) -> list[str]: ...
    def read(self) -> tuple[int, list[Array]] | None: ...
    def close(self) -> None: ...

@final
class Bits:
    def __len__(self) -> int: ...
    def count(self) -> int: ...
    def packed(self) -> bytes: ...
    def to_list(self) -> list[bool]: ...
    def to_arrow(self) -> Array: ...

@disjoint_base
class Condition:
    def __new__(cls, origin: bytes | tuple[Options, str], grants: _Grants) -> Self: ...
    @property
    def _inputs(self) -> Inputs: ...
    @property
    def source(self) -> str:
        """The text that was compiled."""
    def test(self, row: object, /) -> bool:
        """Whether the condition holds for a mapping, a dataclass or a named tuple."""
    def explain(self, row: object, /) -> str:
        """One line for each test, with its outcome and its values, and then the answer."""
    def dump(self) -> str:
        """The listing of the bytecode."""
    def to_bytes(self) -> bytes:
        """The saved form, which `condc.load` opens."""
    def _warnings(self) -> list[CompileWarning]: ...
    def _filter_rows(self, rows: Iterable[_Row]) -> list[_Row]: ...
    def _mask_rows(self, rows: Iterable[object]) -> Bits: ...
    def _mask_parts(self, parts: Iterable[_Part], first_row: int | None) -> Bits: ...

@disjoint_base
class Rules:
    def __new__(
        cls, origin: bytes | tuple[Options, list[tuple[str, str]]], grants: _Grants
    ) -> Self: ...
    @property
    def _inputs(self) -> Inputs: ...
    @property
    def names(self) -> tuple[str, ...]:
        """The names of the rules, in their order."""
    def __len__(self) -> int: ...
    def dump(self) -> str:
        """The listing of the index and the rules."""
    def to_bytes(self) -> bytes:
        """The saved form, which `condc.load` opens."""
    @staticmethod
    def _warnings(options: Options, rules: list[tuple[str, str]]) -> list[CompileWarning]: ...
    def _match_row(self, row: object, is_first: bool) -> Any: ...
    def _match_rows(self, rows: Iterable[object], is_first: bool) -> list[Any]: ...
    def _match_parts(self, parts: Iterable[_Part], is_first: bool) -> list[Any]: ...
