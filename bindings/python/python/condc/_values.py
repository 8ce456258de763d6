"""The rarer values of a row, spelt as a frame's column of them would be."""

import datetime
import decimal
import enum
import numbers
import os
import sys
from typing import Any, NamedTuple


class Exact(NamedTuple):
    """A number that no float or 64-bit integer holds."""

    digits: str


class Moment(NamedTuple):
    """A timestamp in UTC."""

    iso: str


Plain = bool | int | float | str | bytes | Exact | Moment | None

# A decimal with a larger exponent is not written out.
_MOST_ZEROS = 1000


def plain(value: Any) -> Plain | Any:
    """Give a built-in value, or anything else if `value` has no meaning in a condition."""
    numpy, pandas = sys.modules.get("numpy"), sys.modules.get("pandas")
    if numpy and isinstance(value, numpy.generic):
        return _of_numpy(value, numpy)
    if (pandas and (value is pandas.NA or value is pandas.NaT)) or _is_masked(value):
        return None
    match value:
        case enum.Enum():
            return plain(value.value)
        case None | bool():
            return value
        case str():
            return _of_text(value)
        case numbers.Integral():
            return _of_integer(int(value))
        case float():
            return float(value)
        case bytes() | bytearray() | memoryview():
            return bytes(value)
        case decimal.Decimal():
            return _of_decimal(value)
        case datetime.datetime():
            return _of_datetime(value)
        case datetime.date():
            return value.isoformat()
        case datetime.time(tzinfo=None):
            return value.isoformat("seconds") + _fraction(1000 * value.microsecond)
        case os.PathLike():
            return plain(os.fspath(value))
    return NotImplemented


def _is_masked(value: object) -> bool:
    masked_arrays = sys.modules.get("numpy.ma")
    return masked_arrays is not None and value is masked_arrays.masked


def _of_text(text: str) -> bytes:
    try:
        return text.encode(errors="surrogateescape")
    except UnicodeEncodeError:
        return text.encode(errors="surrogatepass")


def _of_integer(number: int) -> Plain:
    # `str` refuses an integer of very many digits.
    return number if -(2**63) <= number < 2**63 else Exact(str(decimal.Decimal(number)))


def _of_decimal(number: decimal.Decimal) -> Plain:
    if not number.is_finite():
        return None if number.is_nan() else float(number)
    return Exact(f"{number:f}" if abs(number.adjusted()) <= _MOST_ZEROS else str(number))


def _of_datetime(moment: datetime.datetime) -> Moment:
    if moment.utcoffset() is not None:
        moment = moment.astimezone(datetime.UTC).replace(tzinfo=None)
    nanoseconds = 1000 * moment.microsecond + getattr(moment, "nanosecond", 0)
    return Moment(moment.isoformat(timespec="seconds") + _fraction(nanoseconds))


def _fraction(nanoseconds: int) -> str:
    """No digits, or three, six or nine."""
    return f".{nanoseconds:09}".removesuffix("000").removesuffix("000").removesuffix(".000")


def _of_numpy(value: Any, numpy: Any) -> Plain | Any:
    match value.dtype.kind:
        case "f":
            # The shortest spelling, so that a narrow 0.1 equals 0.1.
            return float(value if value.itemsize >= 8 else numpy.format_float_scientific(value))
        case "b" | "i" | "u" | "S" | "U":
            return plain(value.item())
        case "M" if numpy.isnat(value):
            return None
        case "M" if numpy.datetime_data(value.dtype)[0] in ("Y", "M", "W", "D"):
            day = value.astype("M8[D]").item()
            return day.isoformat() if isinstance(day, datetime.date) else NotImplemented
        case "M":
            second = value.astype("M8[s]")
            nanoseconds = int((value - second) // numpy.timedelta64(1, "ns"))
            is_in_range = isinstance(second.item(), datetime.datetime)
            return Moment(f"{second}{_fraction(nanoseconds)}") if is_in_range else NotImplemented
    return NotImplemented
