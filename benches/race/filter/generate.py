#!/usr/bin/env python3
"""Writes made-up assays as CSV: seven columns, about 50 bytes a row, the same for the same seed."""

import argparse
import random
import sys

ROCKS = ["waste", "waste", "basalt", "granite", "schist", "breccia", "quartzite", "andesite"]


def write(out, rows, seed):
    rng = random.Random(seed)
    out.write("sample,hole,from,to,au,cu,rock\n")
    for row in range(rows):
        top = rng.uniform(0, 900)
        out.write(
            f"S{row:07},DH{rng.randrange(100_000):05},{top:.2f},{top + 1.5:.2f},"
            f"{rng.expovariate(0.4):.3f},{rng.expovariate(2):.3f},{rng.choice(ROCKS)}\n"
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=2_000_000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    with open(sys.stdout.fileno(), "w", encoding="ascii", newline="", closefd=False) as out:
        write(out, options.rows, options.seed)
