"""Races condc against Python's other ways to filter. The contenders take turns in one run."""

import os

# condc uses one thread, so the frames' own filters get one too.
os.environ["POLARS_MAX_THREADS"] = "1"

import random
import re
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import cel
import numpy
import pandas
import polars
import pyarrow
import pyarrow.compute as pc
import simpleeval
import zen

import condc

Row = dict[str, Any]
# It runs once over all rows, and gives the number that pass.
Pass = Callable[[], int]

LIST_ROWS, SLOW_ROWS, FRAME_ROWS, ROUNDS = 20_000, 2000, 2_000_000, 15
PATTERN = "^/api/v[0-9]+/users/[0-9]+$"
REGEX = re.compile(PATTERN)


@dataclass
class Workload:
    dialect: str
    source: str
    function: Callable[[Row], object]
    python: str
    zen: str
    cel: str
    pandas: Callable[[Any], Any]
    polars: polars.Expr
    pyarrow: Callable[[Any], Any]


WORKLOADS = {
    "numbers": Workload(
        "datamine",
        "$au#>=2.5, $depth#<300",
        lambda row: row["au"] >= 2.5 and row["depth"] < 300,
        "au >= 2.5 and depth < 300",
        "au >= 2.5 and depth < 300",
        "au >= 2.5 && depth < 300",
        lambda it: (it["au"] >= 2.5) & (it["depth"] < 300),
        (polars.col("au") >= 2.5) & (polars.col("depth") < 300),
        lambda it: pc.and_(pc.greater_equal(it["au"], 2.5), pc.less(it["depth"], 300)),
    ),
    "substring": Workload(
        "golf",
        'path contain "users"',
        lambda row: "users" in row["path"],
        "'users' in path",
        "contains(path, 'users')",
        "path.contains('users')",
        lambda it: it["path"].str.contains("users", regex=False),
        polars.col("path").str.contains("users", literal=True),
        lambda it: pc.match_substring(it["path"], "users"),
    ),
    "regex": Workload(
        "tcc",
        f'"%path" =~ "(?-i){PATTERN}"',
        lambda row: REGEX.search(row["path"]),
        "search(path)",
        f"matches(path, '{PATTERN}')",
        f"path.matches('{PATTERN}')",
        lambda it: it["path"].str.contains(PATTERN),
        polars.col("path").str.contains(PATTERN),
        lambda it: pc.match_substring_regex(it["path"], PATTERN),
    ),
}


def make_rows(count: int) -> list[Row]:
    rng = random.Random(1)
    roots = ["/api/v1", "/api/v2", "/static/images", "/blog/2024/notes"]
    kinds = ["users", "orders", "items", "sessions"]
    return [
        {
            "au": rng.uniform(0, 5),
            "depth": rng.randrange(600),
            "path": f"{rng.choice(roots)}/{rng.choice(kinds)}/{rng.randrange(10**6)}",
        }
        for _ in range(count)
    ]


def race(title: str, rows: int, passes: Mapping[str, Pass]) -> None:
    """Print each contender's best nanoseconds a row."""
    counts = {name: int(run()) for name, run in passes.items()}
    if len(set(counts.values())) > 1:
        raise SystemExit(f"{title}: the contenders disagree: {counts}")
    best = dict.fromkeys(passes, float("inf"))
    for _ in range(ROUNDS):
        for name, run in passes.items():
            start = time.perf_counter_ns()
            run()
            best[name] = min(best[name], (time.perf_counter_ns() - start) / rows)
    print(f"  {title}:", ", ".join(f"{name} {it:.2f}" for name, it in best.items()))


def row_by_row(test: Callable[[Row], object], rows: list[Row]) -> Pass:
    return lambda: len([1 for row in rows if test(row)])


def race_rows(work: Workload, condition: condc.Condition, rows: list[Row]) -> None:
    function, few = work.function, rows[:SLOW_ROWS]
    calls: dict[str, Pass] = {
        "condc": lambda: len([1 for row in rows if condition.test(row)]),
        "lambda": lambda: len([1 for row in rows if function(row)]),
    }
    race("test", len(rows), calls)
    lists: dict[str, Pass] = {
        "condc": lambda: len(condition.filter(rows)),
        "lambda": lambda: len(list(filter(function, rows))),
    }
    race("filter", len(rows), lists)

    evaluator = simpleeval.SimpleEval(functions={"search": REGEX.search})
    parsed = evaluator.parse(work.python)

    def by_simpleeval(row: Row) -> object:
        evaluator.names = row
        return evaluator.eval(work.python, previously_parsed=parsed)

    libraries = {
        "condc": condition.test,
        "simpleeval": by_simpleeval,
        "zen-engine": zen.compile_expression(work.zen).evaluate,
        "cel": cel.compile(work.cel).execute,
    }
    race("libraries", len(few), {name: row_by_row(it, few) for name, it in libraries.items()})


def race_frames(work: Workload, condition: condc.Condition, table: Any) -> None:
    in_pandas, in_polars = table.to_pandas(), polars.DataFrame(table)
    passes: dict[str, Pass] = {
        "pandas": lambda: int(numpy.count_nonzero(work.pandas(in_pandas).to_numpy())),
        "condc on pandas": lambda: condition.mask(in_pandas).count(),
        "Polars": lambda: int(in_polars.select(work.polars).to_series().sum()),
        "condc on Polars": lambda: condition.mask(in_polars).count(),
        "PyArrow": lambda: sum(it.true_count for it in work.pyarrow(table).chunks),
        "condc on PyArrow": lambda: condition.mask(table).count(),
    }
    race("mask", len(table), passes)


def main() -> None:
    pyarrow.set_cpu_count(1)
    rows, table = make_rows(LIST_ROWS), pyarrow.Table.from_pylist(make_rows(FRAME_ROWS))
    print(
        f"pandas {pandas.__version__}, Polars {polars.__version__}, PyArrow {pyarrow.__version__}"
    )
    for name, work in WORKLOADS.items():
        print(f"{name}, in nanoseconds a row")
        condition = condc.compile(work.source, work.dialect)
        race_rows(work, condition, rows)
        race_frames(work, condition, table)


if __name__ == "__main__":
    main()
