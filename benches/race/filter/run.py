#!/usr/bin/env python3
"""Times `condc filter` beside mawk, DuckDB and xan, after checking that all print the same rows.

It needs hyperfine, and leaves out a peer that is not on PATH.

    benches/race/filter/generate.py > target/assays.csv
    benches/race/filter/run.py target/release/condc target/assays.csv
"""

import argparse
import hashlib
import json
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path


def commands(condc, csv):
    # With typed columns DuckDB would print the numbers anew, and so change the rows.
    source = "read_csv('{}', all_varchar = true)".format(csv.replace("'", "''"))
    query = f"FROM {source} WHERE au::DOUBLE >= 2.5 AND rock <> 'waste'"
    return {
        "condc": [condc, "filter", "-d", "datamine", "$au#>=2.5, $rock#<>waste", csv],
        "mawk": ["mawk", "-F,", 'NR == 1 || $5 >= 2.5 && $7 != "waste"', csv],
        "duckdb": ["duckdb", "-c", f"COPY ({query}) TO '/dev/stdout' (FORMAT csv, HEADER)"],
        "xan": ["xan", "filter", 'au >= 2.5 && rock ne "waste"', csv],
    }


def digest(command):
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        result = hashlib.file_digest(process.stdout, "sha256").hexdigest()
    if process.returncode:
        sys.exit(f"{command[0]} failed")
    return result


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("condc")
    parser.add_argument("csv")
    parser.add_argument("--runs", type=int, default=5)
    options = parser.parse_args()

    entrants = {}
    for name, command in commands(options.condc, options.csv).items():
        if shutil.which(command[0]):
            entrants[name] = command
        elif name == "condc":
            sys.exit(f"cannot run {options.condc}")
        else:
            print(f"{name} is not installed", file=sys.stderr)
    digests = {name: digest(command) for name, command in entrants.items()}
    if others := [name for name in digests if digests[name] != digests["condc"]]:
        sys.exit(f"other rows than condc's: {', '.join(others)}")

    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "times.json")
        flags = ["--shell=none", "--style=none", "--output=pipe", f"--runs={options.runs}"]
        lines = map(shlex.join, entrants.values())
        subprocess.run(["hyperfine", *flags, f"--export-json={report}", *lines], check=True)
        times = [result["median"] for result in json.loads(report.read_text())["results"]]
    print("| Command | Median | Against condc |\n|---|---|---|")
    for name, time in zip(entrants, times):
        print(f"| {name} | {time * 1000:.0f} ms | {time / times[0]:.1f} |")


if __name__ == "__main__":
    main()
