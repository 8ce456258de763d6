"""The answers for many rows."""

from collections.abc import Iterator
from typing import Any, NoReturn

from condc import _native


class Mask:
    """One truth value for each row.

    `numpy.asarray`, `pyarrow.array`, `polars.Series` and `list` each take it.
    """

    __module__ = "condc"
    __slots__ = ("_bits",)

    def __init__(self, bits: _native.Bits) -> None:
        self._bits = bits

    def count(self) -> int:
        """The number of rows for which the condition holds."""
        return self._bits.count()

    def __len__(self) -> int:
        return len(self._bits)

    def __iter__(self) -> Iterator[bool]:
        return iter(self._bits.to_list())

    def __bool__(self) -> NoReturn:
        raise TypeError("a mask has a truth value for each row; ask `count()` how many hold")

    def __repr__(self) -> str:
        return f"<condc.Mask: {self.count()} of {len(self)} rows>"

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        import numpy

        if copy is False:
            raise ValueError("a mask is packed in bits, so NumPy can only have a copy")
        packed = numpy.frombuffer(self._bits.packed(), numpy.uint8)
        truths = numpy.unpackbits(packed, count=len(self), bitorder="little").view(bool)
        return truths if dtype is None else truths.astype(dtype, copy=False)

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        return self._bits.to_arrow().__arrow_c_array__(requested_schema)
