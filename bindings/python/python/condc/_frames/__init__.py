"""Tells frames from rows, and gives a frame's columns to the native half."""

from collections.abc import Iterator, Mapping
from typing import Any

from condc import _native
from condc._frames import kinds
from condc._frames.columns import has_rows, is_array, is_arrow
from condc._frames.kinds import Frame, Part, PyArrow, part
from condc._libraries import is_a

__all__ = ["PyArrow", "frame_of", "has_rows", "is_array", "is_arrow", "is_lazy", "part", "parts_of"]


def frame_of(data: Any) -> Frame | None:
    """A frame whose rows are all at hand, if `data` is one."""
    if is_a(data, "pandas", "DataFrame"):
        return kinds.Pandas(data)
    if is_a(data, "polars", "DataFrame"):
        return kinds.Polars(data)
    if is_a(data, "pyarrow", "Table", "RecordBatch"):
        return PyArrow(data)
    if is_a(data, "numpy", "ndarray") and data.dtype.names:
        return kinds.Records(data)
    return kinds.Arrays(data) if isinstance(data, Mapping) else None


def is_lazy(data: object) -> bool:
    """Whether it is a query of Polars or Spark, which has no rows until its engine runs it."""
    return is_a(data, "polars", "LazyFrame") or is_a(data, "pyspark.sql", "DataFrame")


def parts_of(data: object, inputs: _native.Inputs) -> Iterator[Part] | None:
    """The parts of a frame or an Arrow stream, if `data` is one."""
    if is_lazy(data):
        raise TypeError("a lazy frame has no rows yet; collect it, or give it to `filter`")
    if frame := frame_of(data):
        return frame.parts(inputs)
    if is_a(data, "pyarrow", "RecordBatchReader"):
        return kinds.reader_parts(data, inputs)
    return kinds.stream_parts(data, inputs) if is_arrow(data) else None
