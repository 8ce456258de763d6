"""Compiling, saving, functions, files, threads and interruption."""

import concurrent.futures
import copy
import doctest
import gc
import itertools
import pickle
import signal
import weakref
from pathlib import Path

import numpy
import pytest

import condc

PACKAGE = Path(__file__).parents[1]
SAVED = PACKAGE.parents[1] / "tests" / "saved"
ORE = condc.compile("$au#>=2.5, $rock#<>waste", "datamine", missing="false")


def test_a_condition_is_frozen():
    assert (ORE.variables, ORE.dialect) == (("au", "rock"), "datamine")
    for name in ("variables", "source", "other"):
        with pytest.raises(AttributeError):
            setattr(ORE, name, None)


def test_an_error_has_its_place_and_pickles():
    with pytest.raises(condc.CompileError) as caught:
        condc.compile("$é <> 2", "stx")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert isinstance(error, condc.CompileError)
        assert isinstance(error, ValueError)
        assert (error.line, error.column, error.row) == (1, 4, None)
        assert error.help.startswith("the operators are")
        assert str(error).startswith(error.message)
        assert "^^" in str(error)


@pytest.mark.parametrize(
    ("options", "kind", "words"),
    [
        ({"dialect": "sql"}, ValueError, "the dialects are tcc"),
        ({"source": b"1 == 1"}, TypeError, "must be a str"),
        ({"source": "(" * 100_000}, condc.CompileError, "nest"),
        ({"missing": "skip"}, ValueError, "`missing` is"),
        ({"functions": {"f": 1}}, TypeError, "`f` cannot be called"),
        ({"limits": {"size": 1}}, ValueError, "no limit `size`"),
        ({"limits": {"nesting": 10**6}}, ValueError, "cannot be above 128"),
        ({"limits": {"source_bytes": 3}}, condc.CompileError, "longer than 3 bytes"),
    ],
)
def test_bad_options(options, kind, words):
    with pytest.raises(kind, match=words):
        condc.compile(**{"source": "%n == 1", "dialect": "tcc"} | options)


def test_a_warning_points_at_the_caller():
    with pytest.warns(condc.CompileWarning, match="compared as text") as warned:
        condc.compile("$grade#*2 > 5", "datamine")
    assert (warned[0].filename, warned[0].message.column) == (__file__, 1)


def test_pickling_keeps_the_options():
    source = "%@up[%id] == a07 .and. %id != 7 .and. %on == true .and. isdir ."
    options = {"types": {"id": "id"}, "functions": {"UP": "a{}".format}, "files": True}
    condition = condc.compile(source, "tcc", **options)
    for twin in (pickle.loads(pickle.dumps(condition)), copy.deepcopy(condition)):
        assert (twin.source, twin.to_bytes()) == (source, condition.to_bytes())
        assert twin.test({"id": "07", "on": True})
    rules = pickle.loads(pickle.dumps(condc.compile_rules({"a": source}, "tcc", **options)))
    assert rules.all({"id": "07", "on": True}) == ["a"]


def test_a_pickle_of_an_earlier_release_opens():
    ore, rules = pickle.loads((PACKAGE / "tests" / "saved" / "0.1.pickle").read_bytes())
    assert list(ore.mask([{"au": 3, "rock": "x"}, {"au": 3}])) == [True, False]
    assert rules.all({"size": 2000}) == ["large"]


def test_what_the_command_saved_opens():
    assert condc.load((SAVED / "v1" / "golf.cbc").read_bytes()).dialect == "golf"
    assert len(condc.load((SAVED / "rules" / "v2.cbr").read_bytes())) > 0
    with pytest.raises(condc.CompileError, match="a saved script"):
        condc.load((SAVED / "v1" / "tcc-script.cbc").read_bytes())
    with pytest.raises(condc.CompileError, match="damaged"):
        condc.load(ORE.to_bytes()[:-1])


def test_files_are_read_only_if_allowed(tmp_path):
    with pytest.raises(condc.EvalError, match="files=True"):
        condc.compile("isdir %path", "tcc").test({"path": tmp_path})
    is_folder = condc.compile("isdir %path", "tcc", files=True)
    assert list(is_folder.mask({"path": [tmp_path, tmp_path / "no"]})) == [True, False]


def test_no_program_is_started():
    with pytest.raises(condc.EvalError, match="starts no program"):
        condc.compile("%@execstr[sort x] == 1", "tcc", files=True).test({})


def test_a_gap_in_a_date_is_not_today():
    dated = condc.compile('"%date%" == ""', "dos9", files=True)
    assert dated.test({"date": None})
    assert dated.mask({"date": [None]}).count() == 1
    assert not dated.test({})


@pytest.mark.parametrize("data", [[{"n": 1}, {"n": 2}], {"n": numpy.array([1, 2])}])
@pytest.mark.parametrize("raised", [KeyError("two"), KeyboardInterrupt(), BrokenPipeError()])
def test_an_exception_of_a_function_comes_back_whole(data, raised):
    def fail(n):
        if n == "2":
            raise raised

    with pytest.raises(type(raised)) as caught:
        condc.compile("%@fail[%n] == 1", "tcc", functions={"fail": fail}).mask(data)
    assert caught.value is raised
    assert caught.traceback[-1].name == "fail"


def test_a_function_may_use_its_own_condition():
    def is_even(n):
        return n == "0" or not even.test({"n": int(n) - 1})

    even = condc.compile("%@even[%n] == 1", "tcc", functions={"even": is_even})
    assert list(even.mask({"n": range(5)})) == [True, False, True, False, True]
    with pytest.raises(RecursionError):
        even.test({"n": -1})
    with pytest.raises(TypeError, match="the result of the function `f`"):
        condc.compile("%@f[%n] == 1", "tcc", functions={"f": list}).test({"n": 1})


def test_a_cycle_through_a_function_is_collected():
    def function():
        pass

    function.condition = condc.compile("%@f[%n] == 1", "tcc", functions={"f": function})
    watched = weakref.ref(function)
    del function
    gc.collect()
    assert watched() is None


def test_threads_share_a_condition():
    def count(seed):
        au = numpy.random.default_rng(seed).uniform(0, 5, 20_000)
        by_rows = sum(ORE.test({"au": it, "rock": "x"}) for it in au[:500].tolist())
        by_columns = ORE.mask({"au": au, "rock": "x"}).count()
        return (by_rows, by_columns) == ((au[:500] >= 2.5).sum(), (au >= 2.5).sum())

    with concurrent.futures.ThreadPoolExecutor(8) as pool:
        assert all(pool.map(count, range(64)))


@pytest.mark.parametrize(
    "endless", [itertools.repeat({"n": 1}), {"n": 1, "rows": range(10**14)}], ids=["rows", "frame"]
)
def test_a_signal_ends_a_long_call(endless):
    condition = condc.compile("%@eval[%n / 3 ** 50] gt 1", "tcc")
    # A thread could not raise it, since a list is filtered with the GIL held.
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.setitimer(signal.ITIMER_REAL, 0.3)
    try:
        with pytest.raises(KeyboardInterrupt):
            condition.mask(endless)
    finally:
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize("page", ["README.md", "../../README.md", "python/condc/__init__.py"])
def test_the_examples_in_the_docs(page):
    # A fence would be taken for output.
    text = (PACKAGE / page).read_text(encoding="utf-8").replace("```", "\n").replace('"""', "\n")
    examples = doctest.DocTestParser().get_doctest(text, {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert (results.failed, results.attempted > 0) == (0, True)
