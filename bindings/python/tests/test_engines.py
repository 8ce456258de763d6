import duckdb
import polars
import pytest

import condc

ORE = condc.compile("$au_g_t#>=2.5, $rock#<>waste", "datamine", missing="false")
FRAME = polars.DataFrame(
    {
        "id": range(5000),
        "Au (g/t)": [3.1, 1.0, None, float("nan"), 9.0] * 1000,
        "rock": ["basalt", "shale", "shale", "shale", "waste"] * 1000,
        "unused": [None] * 5000,
    }
)
IDS = list(range(0, 5000, 5))


@pytest.mark.parametrize("engine", ["in-memory", "streaming"])
def test_polars(engine):
    for lazy in (FRAME.lazy().filter(ORE.to_polars()), ORE.filter(FRAME.lazy())):
        assert lazy.collect(engine=engine)["id"].to_list() == IDS
    assert FRAME[:0].lazy().filter(ORE.to_polars()).collect(engine=engine).is_empty()


def test_polars_reads_only_the_columns_that_it_uses(tmp_path):
    FRAME.write_parquet(tmp_path / "assays")
    query = polars.scan_parquet(tmp_path / "assays").select(ore=ORE.to_polars())
    assert "2/4 COLUMNS" in query.explain()
    assert query.collect()["ore"].sum() == len(IDS)


def test_polars_takes_other_columns():
    chosen = {"au_g_t": polars.col("id") / 1000, "rock": polars.lit("basalt")}
    assert len(FRAME.filter(ORE.to_polars(chosen))) == 2500
    assert len(FRAME.filter(ORE.to_polars({"au_g_t": "id"}))) == 3997
    assert len(FRAME.filter(ORE.to_polars({"rock": polars.lit("x")}))) == 2000
    with pytest.raises(ValueError, match="no variable `au`"):
        ORE.to_polars({"au": "id"})


@pytest.mark.parametrize("columns", [["rock"], ["id"]])
def test_polars_without_a_column(columns):
    with pytest.raises(condc.EvalError, match="no column for the variable `au_g_t`"):
        FRAME.select(columns).filter(ORE.to_polars())


def test_a_column_named_like_a_pattern_is_just_that_column():
    frame = polars.LazyFrame({"^n$": [1, 2], "m": [2, 1]})
    assert condc.compile("%n == 2", "tcc").filter(frame).collect()["m"].to_list() == [1]


def test_duckdb():
    connection = duckdb.connect()
    connection.register("assays", FRAME.to_arrow())
    ORE.register(connection, "is_ore")
    rows = connection.sql('select id from assays where is_ore("Au (g/t)", rock) order by id')
    assert [it for (it,) in rows.fetchall()] == IDS
    assert connection.sql("select is_ore(2.50, 'x'), is_ore(null, 'x')").fetchall() == [
        (True, False)
    ]
    with pytest.raises(duckdb.Error, match=r"is_ore takes \(au_g_t, rock\)"):
        connection.sql("select is_ore(id) from assays").fetchall()
    assert ORE.mask(connection.sql("select * from assays where is_ore(id, rock)")).count() == 999


@pytest.mark.filterwarnings("ignore::condc.CompileWarning")
def test_a_condition_without_variables():
    always, connection = condc.compile("1 == 1", "tcc"), duckdb.connect()
    always.register(connection, "always")
    assert connection.sql("select count(*) from range(3) where always()").fetchall() == [(3,)]
    assert len(FRAME.filter(always.to_polars())) == len(always.filter(FRAME)) == len(FRAME)
