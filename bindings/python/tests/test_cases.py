"""The dialects' conditions give the answers that they give in Rust."""

import json
from pathlib import Path

import pytest

import condc

FOLDER = Path(__file__).parents[3] / "tests" / "cases"
CASES = [
    pytest.param(case, id=f"{path.stem}:{number}")
    for path in sorted(FOLDER.glob("*.jsonl"))
    for number, case in enumerate(map(json.loads, path.read_bytes().splitlines()), 1)
    if "source" in case
]


def answer(case):
    options, files = case.get("options", []), case.get("files", {})
    try:
        condition = condc.compile(
            case["source"],
            case["dialect"],
            files=True,
            by_the_manual="--by-the-manual" in options,
            user_functions=files[options[1]] if "--functions" in options else None,
        )
        row = case.get("vars") or {}
        # Golf refuses an unknown name even where it is not read. To a row, that is just unset.
        is_unknown = case["dialect"] == "golf" and not set(condition.variables) <= set(row)
        return "error" if is_unknown else condition.test(row)
    except condc.Error:
        return "error"


def test_there_are_cases():
    assert len(CASES) > 1000


@pytest.mark.filterwarnings("ignore::condc.CompileWarning")
@pytest.mark.parametrize("case", CASES)
def test_case(case, tmp_path, monkeypatch):
    for name, text in case.get("files", {}).items():
        path = tmp_path / name
        (path if name.endswith("/") else path.parent).mkdir(parents=True, exist_ok=True)
        if not name.endswith("/"):
            path.write_bytes((text or "").encode())
    monkeypatch.chdir(tmp_path)
    assert answer(case) == case["expect"]
