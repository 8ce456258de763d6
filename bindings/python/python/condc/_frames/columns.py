"""Any library's column, in one of the four forms that the native half reads."""

from collections.abc import Collection
from typing import Any, NamedTuple

from condc._libraries import is_a


class Arrow(NamedTuple):
    """It has `__arrow_c_array__` or `__arrow_c_stream__`."""

    arrow: object


class Numbers(NamedTuple):
    """Contiguous NumPy arrays: the values, and which of them are missing."""

    numbers: object
    arrow_type: str
    nulls: object | None


class Objects(NamedTuple):
    """Values that are read as a row's are. With codes they are categories."""

    objects: Collection[object]
    codes: object | None = None


class Constant(NamedTuple):
    """One value for all rows."""

    constant: object


Column = Arrow | Numbers | Objects | Constant

_ARROW_KINDS = {"i": "Int", "u": "UInt", "f": "Float"}


def is_array(value: object) -> bool:
    """Whether it is some library's column."""
    if is_a(value, "numpy", "ndarray"):
        return bool(getattr(value, "shape", ()))
    return (
        is_a(value, "pandas", "Series", "Index")
        or is_a(value, "pandas.api.extensions", "ExtensionArray")
        or is_arrow(value)
    )


def is_arrow(value: object) -> bool:
    return hasattr(type(value), "__arrow_c_stream__") or hasattr(type(value), "__arrow_c_array__")


def has_rows(value: object) -> bool:
    return isinstance(value, list | tuple | range) or is_array(value)


def describe(name: str, column: Any) -> Column:
    if is_a(column, "numpy", "ndarray"):
        return _of_numpy(name, column)
    if is_a(column, "pandas", "Series", "Index"):
        return _of_pandas(name, column.array)
    if is_a(column, "pandas.api.extensions", "ExtensionArray"):
        return _of_pandas(name, column)
    if is_a(column, "polars", "Series"):
        return _of_polars(column)
    if is_arrow(column):
        return Arrow(column)
    return Objects(column) if has_rows(column) else Constant(column)


def _of_numpy(name: str, array: Any, nulls: Any = None) -> Column:
    import numpy

    kind, bits = array.dtype.kind, 8 * array.itemsize
    if array.ndim == 0:
        return Constant(array[()])
    if array.ndim > 1:
        raise TypeError(f"the column `{name}` has {array.ndim} dimensions, and not one")
    if kind in "OSTU":
        return Objects(array.tolist())
    if is_a(array, "numpy.ma", "MaskedArray"):
        array, nulls = array.data, numpy.ma.getmaskarray(array)
    array = array.astype(array.dtype.newbyteorder("="), copy=False)
    if kind == "M":
        nulls = numpy.isnat(array) if nulls is None else nulls | numpy.isnat(array)
        array, arrow_type = _moments(array)
    elif kind == "b":
        arrow_type = "Boolean"
    elif kind in _ARROW_KINDS and bits <= 64:
        arrow_type = f"{_ARROW_KINDS[kind]}{bits}"
    else:
        raise TypeError(
            f"the column `{name}` is of the type {array.dtype}; cast it to a number or text"
        )
    nulls = numpy.ascontiguousarray(nulls) if nulls is not None and nulls.any() else None
    return Numbers(numpy.ascontiguousarray(array), arrow_type, nulls)


def _moments(array: Any) -> tuple[Any, str]:
    import numpy

    unit = numpy.datetime_data(array.dtype)[0]
    if unit in ("Y", "M", "W", "D"):
        days = array.astype("M8[D]", copy=False).view("i8")
        return days.clip(-(2**31), 2**31 - 1).astype("i4"), "Date32"
    unit = {"h": "s", "m": "s", "s": "s", "ms": "ms", "us": "us"}.get(unit, "ns")
    return array.astype(f"M8[{unit}]", copy=False).view("i8"), f"Timestamp({unit})"


def _of_pandas(name: str, array: Any) -> Column:
    import numpy

    if is_a(array, "pandas.arrays", "ArrowExtensionArray"):
        return Arrow(array.__arrow_array__())
    if is_a(array, "pandas", "Categorical"):
        return Objects(list(array.categories.to_numpy()), array.codes.astype("i4"))
    if is_a(array, "pandas.arrays", "IntegerArray", "FloatingArray", "BooleanArray"):
        values = array.to_numpy(array.dtype.numpy_dtype, na_value=False)
        return _of_numpy(name, values, array.isna())
    if is_a(array.dtype, "pandas", "DatetimeTZDtype"):
        array = array.tz_convert(None)
    return _of_numpy(name, numpy.asarray(array))


def _of_polars(series: Any) -> Column:
    # Arrow lacks these types, or lays them out in another way.
    if str(series.dtype) == "Null":
        return Constant(None)
    if str(series.dtype) in ("Int128", "UInt128", "Object"):
        return Objects(series.to_list())
    return Arrow(series)
