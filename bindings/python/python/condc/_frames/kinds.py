"""Each kind of frame: its columns, and how to keep some of its rows."""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import closing
from typing import Any

from condc import _native
from condc._frames import columns
from condc._libraries import is_a
from condc._mask import Mask

# A number of rows, and for each variable the name and content of its column.
Part = tuple[int, list[tuple[str, Any] | None]]


class Frame(ABC):
    """Only the columns that a condition uses are touched, so the others may hold anything."""

    def __init__(self, data: Any) -> None:
        self.data = data

    @abstractmethod
    def names(self) -> list[Any]: ...

    @abstractmethod
    def column(self, index: int) -> Any: ...

    @abstractmethod
    def keep(self, mask: Mask) -> Any: ...

    def rows(self) -> int:
        return len(self.data)

    def parts(self, inputs: _native.Inputs) -> Iterator[Part]:
        names = [_name(it) for it in self.names()]
        found = inputs.find_columns(names)
        yield part(
            self.rows(), [it if it is None else (names[it], self.column(it)) for it in found]
        )


def part(rows: int, named: list[tuple[str, Any] | None]) -> Part:
    return rows, [it and (it[0], columns.describe(*it)) for it in named]


def _name(label: object) -> str:
    return str(label).encode(errors="replace").decode()


class Pandas(Frame):
    """A named level of the index counts as a column, as in `DataFrame.query`."""

    def names(self) -> list[Any]:
        return [*self.data.columns, *self._levels()]

    def column(self, index: int) -> Any:
        width = len(self.data.columns)
        if index < width:
            return self.data.iloc[:, index]
        return self.data.index.get_level_values(self._levels()[index - width])

    def keep(self, mask: Mask) -> Any:
        return self.data.iloc[mask.__array__()]

    def _levels(self) -> list[Any]:
        return [it for it in self.data.index.names if it is not None and it not in self.data]


class Polars(Frame):
    def names(self) -> list[Any]:
        return list(self.data.columns)

    def column(self, index: int) -> Any:
        return self.data.to_series(index)

    def keep(self, mask: Mask) -> Any:
        import polars

        return self.data.filter(polars.Series(mask))


class PyArrow(Frame):
    """A table or a record batch."""

    def names(self) -> list[Any]:
        return list(self.data.schema.names)

    def column(self, index: int) -> Any:
        return self.data.column(index)

    def keep(self, mask: Mask) -> Any:
        import pyarrow

        data, kept = self.data, pyarrow.array(mask)
        if hasattr(data, "schema"):
            own = data.schema
            other = pyarrow.schema([it.with_type(_without_views(it.type)) for it in own])
        else:
            own, other = data.type, _without_views(data.type)
        return data.filter(kept) if own == other else data.cast(other).filter(kept).cast(own)


def _without_views(kind: Any) -> Any:
    """PyArrow cannot filter text in views, which is how Polars hands it over."""
    import pyarrow

    def inner(field: Any) -> Any:
        return field.with_type(_without_views(field.type))

    if kind == pyarrow.string_view():
        return pyarrow.large_string()
    if kind == pyarrow.binary_view():
        return pyarrow.large_binary()
    if isinstance(kind, pyarrow.StructType):
        return pyarrow.struct(map(inner, kind))
    if isinstance(kind, pyarrow.LargeListType):
        return pyarrow.large_list(inner(kind.value_field))
    if isinstance(kind, pyarrow.FixedSizeListType):
        return pyarrow.list_(inner(kind.value_field), kind.list_size)
    return pyarrow.list_(inner(kind.value_field)) if type(kind) is pyarrow.ListType else kind


class Records(Frame):
    """A NumPy array with named fields."""

    def names(self) -> list[Any]:
        return list(self.data.dtype.names)

    def column(self, index: int) -> Any:
        return self.data[self.data.dtype.names[index]]

    def keep(self, mask: Mask) -> Any:
        return self.data[mask.__array__()]


class Arrays(Frame):
    """A mapping of arrays and lists. Any other value in it stands for all rows."""

    data: Mapping[Any, Any]

    def names(self) -> list[Any]:
        return list(self.data)

    def column(self, index: int) -> Any:
        return self.data[self.names()[index]]

    def rows(self) -> int:
        lengths = {name: len(it) for name, it in self.data.items() if columns.has_rows(it)}
        if not lengths:
            raise TypeError("this mapping holds no array or list; `test` takes a single row")
        (first, rows), *others = lengths.items()
        for name, length in others:
            if length != rows:
                raise ValueError(f"the column `{name}` has {length} rows, but `{first}` has {rows}")
        series = [(name, it) for name, it in self.data.items() if is_a(it, "pandas", "Series")]
        for (first, one), (name, other) in itertools.pairwise(series):
            if not one.index.equals(other.index):
                raise ValueError(
                    f"`{first}` and `{name}` differ in index; make a DataFrame of them"
                )
        return rows

    def keep(self, mask: Mask) -> Any:
        return {name: _keep(it, mask) for name, it in self.data.items()}


def _keep(column: Any, mask: Mask) -> Any:
    if is_a(column, "pyarrow", "Array", "ChunkedArray"):
        return PyArrow(column).keep(mask)
    if is_a(column, "polars", "Series"):
        return Polars(column).keep(mask)
    if columns.is_array(column):
        return column[mask.__array__()]
    return list(itertools.compress(column, mask)) if columns.has_rows(column) else column


def reader_parts(reader: Any, inputs: _native.Inputs) -> Iterator[Part]:
    """PyArrow would export a batch of other types under the reader's schema, unchecked."""
    inputs.find_columns(reader.schema.names)
    for batch in reader:
        yield from PyArrow(batch).parts(inputs)


def stream_parts(table: object, inputs: _native.Inputs) -> Iterator[Part]:
    """Read any Arrow stream batch by batch, so that it is never in memory whole."""
    with closing(_native.Stream(table)) as stream:
        names = stream.names
        found = inputs.find_columns(names)
        for rows, arrays in iter(stream.read, None):
            yield part(rows, [it if it is None else (names[it], arrays[it]) for it in found])
