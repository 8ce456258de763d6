"""A real cluster: a driver and two executors, each a process of its own, on loopback."""

import os
import random
import sys
import time

import pyarrow
import pyarrow.parquet
import pytest

import condc

pytestmark = pytest.mark.spark


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    from pyspark.sql import SparkSession

    folder = tmp_path_factory.mktemp("spark")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        patch.setenv("SPARK_LOCAL_HOSTNAME", "localhost")
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.chdir(folder)
        session = (
            SparkSession.builder.master("local-cluster[2,1,1024]")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .config("spark.ui.enabled", "false")
            .config("spark.sql.files.maxPartitionBytes", "64k")
            .config("spark.scheduler.minRegisteredResourcesRatio", "1")
            .config("spark.scheduler.maxRegisteredResourcesWaitingTime", "300s")
            .getOrCreate()
        )
        yield session
        session.stop()


@pytest.fixture(scope="module")
def assays(spark, tmp_path_factory):
    rng, rows = random.Random(1), range(50_000)
    table = {
        "id": rows,
        "Au (g/t)": [rng.choice([None, float("nan"), rng.uniform(0, 5)]) for _ in rows],
        "rock": [rng.choice(["basalt", "waste", "shale", None]) for _ in rows],
        "tags": [["a list"] for _ in rows],
    }
    path = tmp_path_factory.mktemp("data") / "assays.parquet"
    pyarrow.parquet.write_table(pyarrow.table(table), path, row_group_size=5000)
    return spark.read.parquet(str(path))


def ids(frame):
    return sorted(it.id for it in frame.select("id").collect())


def test_the_rows_are_those_of_sparks_own_filter(assays):
    ore = condc.compile("$au_g_t#>=2.5, $rock#<>waste", "datamine", missing="false")
    expected = ids(assays.filter("`Au (g/t)` >= 2.5 and not isnan(`Au (g/t)`) and rock != 'waste'"))
    assert len(expected) > 3000
    assert ids(assays.withColumnRenamed("Au (g/t)", "au_g_t").filter(ore.to_spark())) == expected
    assert ids(assays.filter(ore.to_spark({"au_g_t": "Au (g/t)"}))) == expected
    assert ids(ore.filter(assays)) == expected


def test_it_runs_on_both_executors_with_its_functions(assays, tmp_path):
    def meet(_):
        # Each executor's workers share a parent. This waits until the other has a task too.
        (tmp_path / str(os.getppid())).touch()
        for _ in range(1200):
            if len(list(tmp_path.iterdir())) > 1:
                break
            time.sleep(0.1)
        return 1

    met = condc.compile("%@meet[%id] == 1", "tcc", functions={"meet": meet})
    assert met.filter(assays.sample(0.001, seed=1)).count() > 0
    assert len(list(tmp_path.iterdir())) == 2


def test_an_error_reaches_the_driver(assays):
    with pytest.raises(Exception, match="the variable `rock` is undefined"):
        condc.compile("$rock#<>waste", "datamine").filter(assays).count()
