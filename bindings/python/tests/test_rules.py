import collections

import numpy
import pandas
import polars
import pyarrow
import pytest

import condc

SOURCES = {"large": "%size gt 1000", "sound": '"%@ext[%file]" == "wav"', "new": "%new == true"}
RULES = condc.compile_rules(SOURCES, "tcc")
ROWS = [
    {"size": 4096, "file": "a.WAV", "new": False},
    {"size": 5, "file": "b.wav", "new": True},
    {"size": None, "file": "c.txt", "new": False},
]
ALL = [["large", "sound"], ["sound", "new"], []]


def test_a_row():
    assert (len(RULES), RULES.names) == (3, tuple(SOURCES))
    assert RULES.variables == ("size", "file", "new")
    assert [RULES.all(it) for it in ROWS] == ALL
    assert [RULES.first(it) for it in ROWS] == ["large", "sound", None]
    assert RULES.all(collections.namedtuple("Row", "SIZE")(2000)) == ["large"]
    assert RULES.all(pandas.Series(ROWS[0])) == ALL[0]
    assert RULES.all({**ROWS[0], "unused": numpy.ones(3)}) == ALL[0]
    assert "sound" in RULES.dump()


@pytest.mark.parametrize(
    "make",
    [
        list,
        pandas.DataFrame,
        polars.DataFrame,
        pyarrow.Table.from_pylist,
        lambda rows: pyarrow.Table.from_pylist(rows).to_reader(2),
        lambda rows: {name: numpy.array([it[name] for it in rows]) for name in rows[0]},
    ],
)
def test_many_rows(make):
    assert RULES.all(make(ROWS * 50)) == ALL * 50
    assert RULES.first(make(ROWS)) == ["large", "sound", None]


def test_a_dict_of_columns_is_a_frame():
    large = condc.compile_rules({"large": SOURCES["large"]}, "tcc")
    assert large.first({"size": [1, 2000]}) == [None, "large"]
    assert large.first({"site": "north", "size": numpy.array([2000])}) == ["large"]
    with pytest.raises(condc.EvalError, match="no column for the variable `size`"):
        large.all({"bytes": numpy.ones(2)})


def test_no_rules():
    empty = condc.compile_rules({}, "golf")
    assert (empty.all({}), empty.first(pandas.DataFrame(ROWS))) == ([], [None] * 3)


def test_every_bad_rule_is_reported():
    with pytest.raises(condc.CompileError) as caught:
        condc.compile_rules([("a", "%n == 1"), ("b", "%n <> 1"), ("a", "%n == 2")], "tcc")
    assert (caught.value.rule, caught.value.column) == ("b", 4)
    assert [it.split(":")[0] for it in caught.value.__notes__] == ["rule `a`"]
    with pytest.raises(TypeError, match="the rule `a` must be a str"):
        condc.compile_rules({"a": None}, "tcc")


def test_an_error_or_a_warning_names_its_rule():
    with pytest.warns(condc.CompileWarning) as warned:
        rules = condc.compile_rules({"a": "$n#=1", "b": "$m#*2 > 5"}, "datamine")
    assert [it.message.rule for it in warned] == ["b"]
    with pytest.raises(condc.EvalError) as caught:
        rules.all(polars.DataFrame({"n": [1, 1], "m": [1, None]}))
    assert (caught.value.rule, caught.value.row) == ("b", 1)


def test_rules_that_spell_a_value_in_two_ways():
    with pytest.warns(condc.CompileWarning, match="after a `T` and after a blank"):
        condc.compile_rules(
            {"a": "$t#>'2020-01-05 12:00'", "b": "$t#<2021-01-05T12:00"}, "datamine"
        )
    with pytest.warns(condc.CompileWarning, match="`ok` is compared both"):
        condc.compile_rules({"word": "%ok == true", "digit": "%ok == 1"}, "tcc")


def test_options():
    rules = condc.compile_rules(
        {"bond": "%@upside[%id] == 700", "seven": "%id == 7"},
        "tcc",
        types={"id": "id", "unused": int},
        functions={"upside": lambda text: text[::-1]},
    )
    assert (rules.variables, rules.all({"id": "007"})) == (("id",), ["bond"])
