"""The same data gives the same rows, whatever holds it."""

import datetime
import decimal
import random
import subprocess
import sys

import duckdb
import numpy
import pandas
import polars
import pyarrow
import pytest

import condc

ORE = condc.compile("$au#>=2.5, $rock#<>waste", "datamine", missing="false")
NAN = float("nan")
DAY, MOMENT = datetime.date(2020, 1, 5), datetime.datetime(2020, 1, 5, 10, 30)
UTC_MOMENT = MOMENT.replace(tzinfo=datetime.UTC)
CHOICES = {
    "au": [0.1, 2.5, 7.25, NAN, None],
    "n": [-3, 0, 7, 100, None],
    "rock": ["basalt", "waste", "Schiefer größer als zwölf", "", None],
    "ok": [True, False, None],
    "day": [DAY, DAY.replace(year=2021), None],
    "at": [MOMENT, MOMENT.replace(microsecond=500_000), None],
    "utc": [UTC_MOMENT, UTC_MOMENT.replace(hour=23), None],
    "cost": [decimal.Decimal("1.50"), decimal.Decimal("20.00"), None],
}
CONDITIONS = [
    ("tcc", "%au ge 2.5"),
    ("tcc", "%au == 0.1 .or. not defined au"),
    ("tcc", "defined n .and. %n lt 7"),
    ("tcc", '"%rock" =~ "^(bas|schiefer)" .xor. %ok == 1'),
    ("tcc", "%ok == true"),
    ("tcc", "%day gt 2020-12-31"),
    ("tcc", '"%at" == "2020-01-05T10:30:00.500"'),
    ("tcc", '"%utc" == "2020-01-05T23:30:00"'),
    ("tcc", '"%cost" == "1.50"'),
    ("datamine", "$ok#=True"),
    ("datamine", "$at#<='2020-01-05 10:30'"),
    ("stx", "$au >= 2.5 && $n != 0"),
    ("datamine", "$au#>=2.5, $rock#<>waste"),
    ("dos9", "%n% GEQ 7"),
    ("golf", 'n greater-than 0 and rock not-equal "waste"'),
]


def make_rows(count):
    pick = random.Random(1).choice
    return [{"id": id} | {k: pick(v) for k, v in CHOICES.items()} for id in range(count)]


ROWS = make_rows(700)
TABLE = pyarrow.Table.from_pylist(ROWS)
PANDAS = pandas.DataFrame(ROWS)
POLARS = polars.from_arrow(TABLE)
ZONED = "Asia/Tokyo"
FRAMES = {
    "pandas": PANDAS,
    "pandas, objects": pandas.DataFrame(ROWS, dtype=object),
    "pandas, nullable": PANDAS.convert_dtypes(),
    "pandas, arrow": TABLE.to_pandas(types_mapper=pandas.ArrowDtype),
    "pandas, categories": PANDAS.astype(dict.fromkeys(CHOICES, "category")),
    "pandas, narrow": PANDAS.astype({"au": "float32", "n": "Int8", "rock": "string[python]"}),
    "pandas, zoned": PANDAS.assign(utc=PANDAS["utc"].dt.tz_convert(ZONED)),
    "pandas, indexed": PANDAS.set_index(["rock", "n"]),
    "pandas, reversed": PANDAS.iloc[::-3],
    "polars": POLARS,
    "polars, narrow": POLARS.cast({"au": polars.Float32, "n": polars.Int128}),
    "polars, categories": POLARS.cast({"rock": polars.Categorical}),
    "polars, zoned": POLARS.with_columns(polars.col("utc").dt.convert_time_zone(ZONED)),
    "polars, chunks": polars.concat([POLARS[3:70], POLARS[:0], POLARS[75:]], rechunk=False),
    "pyarrow": TABLE,
    "pyarrow, views": pyarrow.table(POLARS),
    "pyarrow, slice": TABLE.slice(13, 601),
    "pyarrow, batch": TABLE.to_batches()[0].slice(5),
    "pyarrow, chunks": pyarrow.table(
        {
            name: pyarrow.chunked_array([*it[:cut].chunks, *it[:0].chunks, *it[cut:].chunks])
            for cut, name, it in zip(range(3, 999, 67), TABLE.schema.names, TABLE, strict=False)
        }
    ),
    "pyarrow, dictionaries": pyarrow.table(
        {name: TABLE[name].dictionary_encode() for name in TABLE.schema.names}
    ),
    "numpy": {name: it.to_numpy() for name, it in PANDAS.items()},
    "numpy, records": PANDAS.to_records(),
    "lists": {name: [row[name] for row in ROWS] for name in ROWS[0]},
    "mixed": {**dict(PANDAS.items()), "au": POLARS["au"], "rock": TABLE["rock"]},
}
FRAMES |= {f"{it}, empty": FRAMES[it][:0] for it in ("pandas", "polars", "pyarrow")}


def ids(frame):
    return numpy.asarray(frame["id"]).tolist()


@pytest.mark.parametrize("kind", FRAMES)
@pytest.mark.parametrize(("dialect", "source"), CONDITIONS)
def test_a_frame_gives_the_rows_of_dicts(kind, dialect, source):
    missing = "dialect" if dialect in ("tcc", "stx") else "false"
    condition, frame = condc.compile(source, dialect, missing=missing), FRAMES[kind]
    wanted = {row["id"] for row in condition.filter(ROWS)}
    assert 0 < len(wanted) < len(ROWS)
    kept = condition.filter(frame)
    assert type(kept) is type(frame)
    assert ids(kept) == [it for it in ids(frame) if it in wanted]


def test_a_long_frame_is_cut_and_joined_without_loss():
    au = numpy.random.default_rng(1).uniform(0, 5, 100_003)
    au[::1013] = NAN
    mask = ORE.mask({"au": au, "rock": "basalt"})
    assert numpy.array_equal(mask, au >= 2.5)
    assert (len(mask), mask.count()) == (len(au), (au >= 2.5).sum())


def test_a_mask_goes_to_each_library():
    mask = ORE.mask({"au": [3, 1, 4], "rock": numpy.array("basalt")})
    expected = [True, False, True]
    assert numpy.asarray(mask).dtype == bool
    assert numpy.asarray(mask).tolist() == list(mask) == expected
    assert pyarrow.array(mask).to_pylist() == polars.Series(mask).to_list() == expected
    with pytest.raises(TypeError, match="count"):
        bool(mask)


def test_pandas_keeps_its_index():
    frame = pandas.DataFrame({"Au": [3, 1, 4], "rock": "x", 7: 0}, index=["a", "a", "b"])
    pandas.testing.assert_frame_equal(ORE.filter(frame), frame.iloc[[0, 2]])


@pytest.mark.parametrize(
    "au",
    [
        numpy.array([3, 1, 4], ">i2"),
        numpy.array([3, 0, 1, 0, 4, 0], "f2")[::2],
        numpy.array([3, 1, 2**64 - 1], "u8"),
        numpy.frombuffer(b"\0" + numpy.array([3.0, 1, 4]).tobytes(), offset=1),
        numpy.ma.array([3, 9, 4], mask=[0, 1, 0]),
        numpy.array(["3", "1", "4"]),
        numpy.array([b"3", b"1", b"4"]),
        numpy.array(["3", None, 4.5], object),
        pandas.arrays.SparseArray([3, NAN, 4]),
    ],
)
def test_awkward_arrays(au):
    assert list(ORE.mask({"au": au, "rock": "x"})) == [True, False, True]


@pytest.mark.parametrize(
    ("test", "expected"),
    [
        ("='2020-01-05'", [0]),
        ("<='2020-01-05'", [0]),
        (">'2020-01-05'", [1, 2, 3]),
        (">='2020-01-05 12:00'", [2, 3]),
        (">'2020-01-05T12:00'", [3]),
        ("='2020-01-05 12:00:00'", [2]),
        ("='2020-01-05T00:00:00'", [0]),
    ],
)
def test_a_timestamp_compares_as_a_time(test, expected):
    times = ["00:00:00", "01:00:00", "12:00:00", "12:00:01"]
    frame = pandas.DataFrame(
        {"id": range(4), "t": [pandas.Timestamp(f"{DAY} {it}") for it in times]}
    )
    condition = condc.compile(f"$t#{test}", "datamine")
    assert ids(condition.filter(frame)) == expected
    assert [it["id"] for it in condition.filter(frame.to_dict("records"))] == expected


def test_views_inside_unused_columns():
    table = pyarrow.table(
        polars.DataFrame({"n": [1, 2], "tags": [["a"], []], "at": [{"b": "c"}] * 2})
    )
    assert condc.compile("%n == 1", "tcc").filter(table).equals(table[:1])


def test_a_reader_whose_batches_change_their_type():
    batches = [pyarrow.record_batch({"x": it}) for it in ([0.5], numpy.full(10**5, 5, "i1"))]
    reader = pyarrow.RecordBatchReader.from_batches(batches[0].schema, batches)
    assert condc.compile("%x gt 1", "tcc").mask(reader).count() == 10**5


def test_numpy_dates():
    days = numpy.array(["2020-01-05", "NaT", "2020-01-06"], "M8[D]")
    assert list(condc.compile("%d == 2020-01-05", "tcc").mask({"d": days})) == [True, False, False]
    at_midnight = condc.compile('"%d" == "2020-01-06T00:00:00"', "tcc")
    assert list(at_midnight.mask({"d": days.astype("M8[h]")})) == [False, False, True]
    with pytest.raises(condc.EvalError, match="row 2: the column `d` holds a date"):
        at_midnight.mask({"d": days + numpy.array([0, 0, 2**32])})


def test_streams():
    expected = list(ORE.mask(ROWS))
    assert list(ORE.mask(TABLE.to_reader(64))) == expected
    assert list(ORE.mask(duckdb.from_arrow(TABLE))) == expected
    assert list(ORE.mask(TABLE.to_batches()[0].to_struct_array()[9:])) == expected[9:]
    assert ids(ORE.filter(TABLE.to_reader(64)).read_all()) == ids(ORE.filter(TABLE))
    with pytest.raises(TypeError, match="`mask` reads it"):
        ORE.filter(duckdb.from_arrow(TABLE))


def test_a_stream_that_fails_or_is_spent():
    def batches():
        yield from TABLE.to_batches()
        raise RuntimeError("the disk is gone")

    def failing():
        return pyarrow.RecordBatchReader.from_batches(TABLE.schema, batches())

    class Foreign:
        def __arrow_c_stream__(self, requested_schema=None):
            return failing().__arrow_c_stream__()

    with pytest.raises(RuntimeError, match="the disk is gone"):
        ORE.mask(failing())
    with pytest.raises(OSError, match="the disk is gone"):
        ORE.mask(Foreign())

    class Once:
        capsule = TABLE.__arrow_c_stream__()

        def __arrow_c_stream__(self, requested_schema=None):
            return self.capsule

    assert len(ORE.mask(Once())) == len(ROWS)
    with pytest.raises(ValueError, match="released already"):
        ORE.mask(Once())


UNREADABLE = {
    "lists": pandas.DataFrame({"x": [[1], [2]]}),
    "complex": pandas.DataFrame({"x": [1j, 2j]}),
    "spans": pandas.DataFrame({"x": pandas.to_timedelta([1, 2])}),
    "periods": pandas.DataFrame({"x": pandas.period_range("2020", periods=2)}),
    "arrow's periods": pyarrow.table(
        pandas.DataFrame({"x": pandas.period_range("2020", periods=2)})
    ),
    "arrow's lists": pyarrow.table({"x": [[1], [2]]}),
    "no lists": pyarrow.table({"x": [[1]]})[:0],
    "structs": polars.DataFrame({"x": [{"a": 1}, {"a": 2}]}),
    "wide lists": polars.DataFrame({"x": [[1]]}, {"x": polars.List(polars.Int128)}),
    "objects": polars.DataFrame({"x": [object(), object()]}),
    "matrix": {"x": numpy.ones((2, 2))},
}


@pytest.mark.parametrize("kind", UNREADABLE)
def test_a_column_that_cannot_be_read_matters_only_if_it_is_used(kind):
    with pytest.raises(TypeError, match="column `x`"):
        condc.compile("%x == 1", "tcc").mask(UNREADABLE[kind])
    assert condc.compile("%errorlevel == 1", "tcc").mask(UNREADABLE[kind]).count() == 0


def test_a_column_of_nulls_is_unset():
    unset = condc.compile("not defined x", "tcc")
    for make in (pandas.DataFrame, polars.DataFrame, pyarrow.table):
        assert unset.mask(make({"x": [None, None]})).count() == 2


@pytest.mark.parametrize("make", [dict, pandas.DataFrame, polars.DataFrame, pyarrow.table])
def test_a_column_that_is_absent_is_an_error(make):
    with pytest.raises(condc.EvalError, match="no column for the variable `rock`") as caught:
        ORE.filter(make({"au": [1], "stone": ["x"]}))
    assert caught.value.help == "the columns are `au`, `stone`"


def test_what_is_no_frame_is_refused():
    with pytest.raises(ValueError, match="`rock` has 1 rows, but `au` has 2"):
        ORE.mask({"au": numpy.ones(2), "rock": ["x"]})
    with pytest.raises(TypeError, match="`test` takes a single row"):
        ORE.mask({"au": 1, "rock": "x"})
    with pytest.raises(ValueError, match="differ in index"):
        ORE.mask({"au": PANDAS["au"], "rock": PANDAS["rock"][::-1]})
    with pytest.raises(TypeError, match="one column"):
        ORE.mask(TABLE["au"])
    with pytest.raises(TypeError, match="collect it"):
        ORE.mask(POLARS.lazy())
    with pytest.raises(condc.EvalError, match="columns 1 and 2 both fit"):
        ORE.mask(pandas.DataFrame([[1, 2, "x"]], columns=["au", "au", "rock"]))


def test_an_error_counts_rows_from_the_frames_start():
    table = pyarrow.table({"au": [1.0] * 30_000 + [None]})
    strict = condc.compile("$au#>2", "datamine")
    for data in (table, table.to_reader(999), table.to_pandas(), table.to_pylist()):
        with pytest.raises(condc.EvalError, match=r"^row 30000: ") as caught:
            strict.mask(data)
        assert (caught.value.row, caught.value.line, caught.value.column) == (30_000, 1, 1)
        assert 'missing="false"' in caught.value.__notes__[0]
    with pytest.raises(condc.EvalError, match=r"^row 30000: "):
        strict.filter(table.to_reader(999)).read_all()


@pytest.mark.parametrize(
    ("blocked", "frame"),
    [("pyarrow", "pandas.DataFrame"), ("pyarrow numpy pandas", "polars.DataFrame")],
)
def test_one_library_needs_no_other(blocked, frame):
    script = f"""
import sys
sys.modules.update(dict.fromkeys({blocked.split()}))
import condc, {frame.split(".")[0]}
frame = {frame}({{"n": [1, 2, None], "s": ["a", "b", None]}})
assert len(condc.compile("%n == 2 .and. %s == b", "tcc").filter(frame)) == 1
"""
    subprocess.run([sys.executable, "-c", script], check=True)
