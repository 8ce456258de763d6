"""A condition inside Polars, DuckDB and Spark, which hand it batches of the columns it uses."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from condc import _frames, _native
from condc._mask import Mask

if TYPE_CHECKING:
    import polars

_FILLER = "a field for condc"


def to_polars(condition: _native.Condition, columns: Mapping[str, Any]) -> "polars.Expr":
    import polars

    inputs = condition._inputs
    _check_names(inputs, columns)
    if not inputs.names:
        return polars.lit(condition.test({})).alias("holds")

    # No column that the regex finds can have such a name.
    fields = {name: f"{name} for condc" for name in columns}

    def evaluate(batch: polars.Series) -> polars.Series:
        named = {name: batch.struct.field(it) for name, it in fields.items()}
        frame = batch.struct.unnest().drop(_FILLER, *fields.values())
        named = {it.name: it for it in frame} | named
        names = list(named)
        found = [it if it is None else names[it] for it in inputs.find_columns(names)]
        return polars.Series(_mask(condition, len(batch), [it and (it, named[it]) for it in found]))

    chosen = [polars.col(it) if isinstance(it, str) else it for it in columns.values()]
    chosen = [it.alias(name) for it, name in zip(chosen, fields.values(), strict=True)]
    if others := [_alike(name) for name in inputs.names if name not in columns]:
        chosen.append(polars.col(f"^(?i:{'|'.join(others)})$"))
    # A struct cannot be empty, as it would be if no column fitted.
    struct = polars.struct(*chosen, polars.lit(False).alias(_FILLER))
    return struct.map_batches(evaluate, polars.Boolean, is_elementwise=True).alias("holds")


def _alike(variable: str) -> str:
    """A regex for every column that may fit the variable, since the schema is not known yet."""
    words = re.findall(r"[^\W_]+", variable)
    return r"[\W_]*" + r"[\W_]+".join(words) + r"[\W_]*"


def register(condition: _native.Condition, connection: Any, name: str) -> None:
    import pyarrow

    variables = condition._inputs.names

    def evaluate(*arrays: Any) -> Any:
        if len(arrays) != len(variables):
            raise TypeError(f"{name} takes ({', '.join(variables)}), and not {len(arrays)} values")
        return pyarrow.array(
            _mask(condition, len(arrays[0]), [*zip(variables, arrays, strict=True)])
        )

    functions, reads_files, _ = condition._inputs.grants
    connection.create_function(
        name,
        evaluate if variables else lambda: condition.test({}),
        return_type="BOOLEAN",
        type="arrow" if variables else "native",
        null_handling="special",
        side_effects=bool(functions) or reads_files,
    )


def to_spark(condition: _native.Condition, columns: Mapping[str, Any]) -> Any:
    import pyarrow
    from pyspark.sql import functions

    inputs = condition._inputs
    _check_names(inputs, columns)
    defaults = zip(inputs.names, inputs.have_defaults, strict=True)
    used = [name for name, has_default in defaults if name in columns or not has_default]
    if not used:
        return functions.lit(condition.test({}))

    # Spark reads the annotations to learn that this takes arrays.
    def evaluate(*arrays: pyarrow.Array) -> pyarrow.Array:
        named = dict(zip(used, arrays, strict=True))
        found = [(it, named[it]) if it in named else None for it in condition._inputs.names]
        return pyarrow.array(_mask(condition, len(arrays[0]), found))

    def argument(variable: str) -> Any:
        column = columns.get(variable, variable.lstrip("#@&") or variable)
        # Unquoted, a dot would name a struct's field.
        return f"`{column.replace('`', '``')}`" if isinstance(column, str) else column

    return functions.arrow_udf(evaluate, "boolean")(*map(argument, used))


def _mask(condition: _native.Condition, rows: int, named: list[Any]) -> Mask:
    """An error names no row, since only the engine knows where its batch lies."""
    return Mask(condition._mask_parts([_frames.part(rows, named)], first_row=None))


def _check_names(inputs: _native.Inputs, columns: Mapping[str, Any]) -> None:
    for name in columns:
        if name not in inputs.names:
            raise ValueError(f"there is no variable `{name}`; the variables are {inputs.names}")
