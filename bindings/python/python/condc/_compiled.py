"""A compiled condition and a compiled set of rules."""

from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar, overload

from condc import _engines, _frames, _native
from condc._libraries import is_a
from condc._mask import Mask

if TYPE_CHECKING:
    import polars

_Data = TypeVar("_Data")
_SCALARS = frozenset((str, int, float, bool, type(None)))


class Condition(_native.Condition):
    """A compiled condition, made by `compile` or `load`. It is frozen, and threads may share it."""

    __module__ = "condc"
    __slots__ = ()

    @property
    def dialect(self) -> str:
        """The name of its dialect."""
        return self._inputs.dialect

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of its variables, without sigils, in the order of their first use."""
        return self._inputs.names

    def mask(self, data: Any) -> Mask:
        """Whether the condition holds, for each row of anything that `filter` takes.

        It also takes any Arrow stream, but no lazy frame.
        """
        parts = _frames.parts_of(data, self._inputs)
        return Mask(self._mask_rows(data) if parts is None else self._mask_parts(parts, 0))

    @overload
    def filter(self, data: list[_Data]) -> list[_Data]: ...
    @overload
    def filter(self, data: Any) -> Any: ...
    def filter(self, data: Any) -> Any:
        """The rows for which the condition holds.

        An iterable of rows gives a list. A frame of pandas, Polars, PyArrow or Spark, a NumPy
        array with named fields, or a dict of arrays and scalars gives one of its own kind.
        """
        if type(data) is list:
            return self._filter_rows(data)
        if frame := _frames.frame_of(data):
            return frame.keep(self.mask(data))
        if is_a(data, "polars", "LazyFrame"):
            self._bind(data.collect_schema().names())
            return data.filter(self.to_polars())
        if _frames.is_lazy(data):
            return data.filter(self.to_spark(self._bind(data.columns)))
        if is_a(data, "pyarrow", "RecordBatchReader"):
            self._bind(data.schema.names)
            return type(data).from_batches(data.schema, self._filter_batches(data))
        if _frames.is_arrow(data):
            raise TypeError(f"`filter` cannot make a new {type(data).__name__}; `mask` reads it")
        return self._filter_rows(data)

    def to_polars(self, columns: Mapping[str, Any] | None = None) -> "polars.Expr":
        """The condition as an expression named "holds", for `filter`, `select` or `with_columns`.

        `columns` gives a variable another column, by its name or as an expression.
        """
        return _engines.to_polars(self, columns or {})

    def register(self, connection: Any, name: str) -> None:
        """Make it a function of a DuckDB connection, whose arguments are its `variables`."""
        _engines.register(self, connection, name)

    def to_spark(self, columns: Mapping[str, Any] | None = None) -> Any:
        """The condition as a Spark column. The executors need condc and PyArrow.

        `columns` gives a variable another column, by its name or as a `Column`.
        """
        return _engines.to_spark(self, columns or {})

    def _filter_batches(self, batches: Iterable[Any]) -> Iterator[Any]:
        first_row = 0
        for frame in map(_frames.PyArrow, batches):
            yield frame.keep(Mask(self._mask_parts(frame.parts(self._inputs), first_row)))
            first_row += frame.rows()

    def _bind(self, names: list[str]) -> dict[str, str]:
        """The column of each variable. One that is absent is an error before any row is read."""
        found = zip(self.variables, self._inputs.find_columns(names), strict=True)
        return {variable: names[index] for variable, index in found if index is not None}

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.to_bytes(), self._inputs.grants)

    def __repr__(self) -> str:
        return f"<condc.Condition in {self.dialect}: {self.source!r}>"


_native.add_quick_test(Condition)


class Rules(_native.Rules):
    """Named conditions, made by `compile_rules` or `load`. It is frozen, so threads share it."""

    __module__ = "condc"
    __slots__ = ()

    @property
    def variables(self) -> tuple[str, ...]:
        """The names of the variables of all rules."""
        return self._inputs.names

    def all(self, data: object) -> list[Any]:
        """The names of the rules that hold for a row, in their order.

        For a list of rows, a frame or an Arrow stream it gives one such list for each row.
        """
        names: list[Any] = self._match(data, is_first=False)
        return names

    def first(self, data: object) -> Any:
        """The name of the first rule that holds for a row, or None.

        For a list of rows, a frame or an Arrow stream it gives a list of those.
        """
        return self._match(data, is_first=True)

    def _match(self, data: Any, is_first: bool) -> Any:
        if type(data) is dict or isinstance(data, Mapping):
            # Looking through every dict for arrays would cost more than matching it.
            try:
                if type(next(iter(data.values()), None)) in _SCALARS or not _has_only_columns(data):
                    return self._match_row(data, is_first)
            except TypeError:
                if not any(map(_frames.is_array, data.values())):
                    raise
        elif _is_row(data):
            return self._match_row(data, is_first)
        parts = _frames.parts_of(data, self._inputs)
        if parts is None:
            return self._match_rows(data, is_first)
        return self._match_parts(parts, is_first)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.to_bytes(), self._inputs.grants)

    def __repr__(self) -> str:
        return f"<condc.Rules: {len(self)} rules>"


def _has_only_columns(data: Mapping[Any, Any]) -> bool:
    return all(map(_frames.has_rows, data.values()))


def _is_row(data: object) -> bool:
    kind = type(data)
    if hasattr(kind, "_fields") or hasattr(kind, "__dataclass_fields__"):
        return True
    return hasattr(kind, "keys") and not is_a(data, "pandas", "DataFrame")
