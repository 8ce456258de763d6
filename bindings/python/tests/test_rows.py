import collections
import dataclasses
import datetime
import decimal
import enum
import pathlib
import types

import numpy
import pandas
import pytest

import condc

ORE = condc.compile("$au#>=2.5, $rock#<>waste", "datamine", missing="false")
Named = collections.namedtuple("Named", "hole AU_ rock")


@dataclasses.dataclass(slots=True)
class Sample:
    rock: str
    au: float | None


class Rock(enum.Enum):
    SHALE = "shale"


@pytest.mark.parametrize(
    "make",
    [
        lambda au, rock: {"au": au, "rock": rock, 5: "other"},
        lambda au, rock: {" Au ": au, "rock": rock},
        lambda au, rock: collections.OrderedDict(au=au, rock=rock),
        lambda au, rock: types.MappingProxyType({"au": au, "rock": rock}),
        lambda au, rock: pandas.Series({"au": au, "rock": rock}),
        lambda au, rock: Named("H1", au, rock),
        lambda au, rock: Sample(rock, au),
    ],
)
def test_each_kind_of_row(make):
    pairs = [(3.1, "basalt"), (3, "waste"), (None, "x"), (float("nan"), "x"), ("2.75", "x")]
    rows = [make(*it) for it in pairs]
    assert [ORE.test(it) for it in rows] == [True, False, False, False, True]
    assert [id(it) for it in ORE.filter(iter(rows))] == [id(rows[0]), id(rows[4])]
    assert list(ORE.mask(rows)) == [True, False, False, False, True]


def test_a_key_that_is_absent_is_unset():
    assert not ORE.test({"au": 3})
    counts = collections.defaultdict(int)
    assert condc.compile("not defined n", "tcc").test(counts)
    assert not counts
    with pytest.raises(condc.EvalError, match="`au` is undefined"):
        condc.compile("$au#>1", "datamine").test({})


def test_keys_fit_as_columns_do():
    assert condc.compile("%SIZE gt 1", "tcc").test({"size": 2})
    assert condc.compile("%size gt 1", "tcc").test({"SIZE": 0, "size": 2})
    assert condc.compile("$au_g_t#>1", "datamine").test({"Au (g/t)": 2})
    assert condc.compile("$#n > 1", "stx").test({"n": 2})
    with pytest.raises(condc.EvalError, match="`Size` and `SIZE` both fit"):
        condc.compile("%size gt 1", "tcc").test({"Size": 0, "SIZE": 2})
    with pytest.raises(condc.EvalError, match="case counts in datamine"):
        ORE.test({"AU": 3, "rock": "x"})


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (True, "1"),
        (2**70, "1180591620717411303424"),
        (numpy.float32(0.1), "0.1"),
        (numpy.float16(0.1), "0.1"),
        (numpy.float64(2.5), "2.5"),
        (numpy.uint64(2**63), "9223372036854775808"),
        (numpy.bool_(False), "0"),
        (numpy.str_("é"), "é"),
        (decimal.Decimal("1.50"), "1.50"),
        (decimal.Decimal("1E+3"), "1000"),
        (bytearray(b"ab"), "ab"),
        ("caf\udce9", "caf\udce9"),
        (Rock.SHALE, "shale"),
        (pathlib.PurePosixPath("a/b"), "a/b"),
        (datetime.date(2020, 1, 5), "2020-01-05"),
        (datetime.time(10, 30, 0, 500_000), "10:30:00.500"),
        (datetime.datetime.fromisoformat("2020-01-05T10:30+02:00"), "2020-01-05T08:30:00"),
        (pandas.Timestamp("2020-01-05 10:30:00.000000001"), "2020-01-05T10:30:00.000000001"),
        (numpy.datetime64("1969-12-31T23:59:59.25"), "1969-12-31T23:59:59.250"),
        (numpy.datetime64("2020-01"), "2020-01-01"),
        *((it, "") for it in (pandas.NA, pandas.NaT, numpy.ma.masked, decimal.Decimal("NaN"))),
        *((it, "") for it in (numpy.float32("nan"), numpy.datetime64("NaT"))),
    ],
    ids=ascii,
)
def test_a_value_behaves_like_its_text(value, text):
    seen = []
    condition = condc.compile("%@note[%x] == 1", "tcc", functions={"note": seen.append})
    condition.test({"x": value})
    assert "".join(seen) == text


@pytest.mark.parametrize(
    "value", [[1], {}, 1j, object(), datetime.timedelta(1), numpy.timedelta64(1), numpy.ones(2)]
)
def test_a_value_without_meaning_is_refused_by_name(value):
    with pytest.raises(TypeError, match="`au` is of the type") as caught:
        ORE.filter([{"au": 1, "rock": "x"}, {"au": value, "rock": "x"}])
    assert caught.value.__notes__ == ["in row 1"]


@pytest.mark.parametrize("row", [None, 5, "au", (3.1, "basalt"), [3.1]])
def test_what_is_no_row_is_refused(row):
    with pytest.raises(TypeError, match="a row is a mapping"):
        ORE.test(row)


def test_a_bool_is_a_word_where_the_condition_has_one():
    for source in ("%on == true", '"%on" != "false"', "%on == 1"):
        condition = condc.compile(source, "tcc")
        assert [condition.test({"on": it}) for it in (True, False)] == [True, False]
        assert list(condition.mask({"on": numpy.array([True, False])})) == [True, False]


def test_types():
    lot = condc.compile("$n > 1 && $lot == 12E3", "stx", types={"LOT": "id", "unused": float})
    assert lot.variables == ("n", "lot")
    assert [lot.test({"n": 2, "lot": it}) for it in ("12E3", "12000")] == [True, False]
    whole = condc.compile("%n == 2", "tcc", types={"n": int})
    assert whole.test({"n": 2.0})
    with pytest.raises(condc.EvalError, match="`n`"):
        whole.test({"n": "2"})
    with pytest.raises(ValueError, match="`n` cannot be of the type `list`"):
        condc.compile("%n == 2", "tcc", types={"n": list})
    with pytest.warns(condc.CompileWarning, match="`types` has `sampel_id`"):
        condc.compile("%sample_id == 7", "tcc", types={"sampel_id": "id"})


def test_dump_and_explain():
    assert "waste" in ORE.dump()
    lines = ORE.explain({"au": 1.5, "rock": "basalt"}).splitlines()
    assert [it.split()[0] for it in lines] == ["false", "skipped", "false"]
    assert "1.5" in lines[0]
