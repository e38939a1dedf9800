"""Runs the benchmarks that are named, or all. Exits 1 if a target is missed."""

import importlib
import os
import sys
from pathlib import Path

# Neither we nor a peer may get threads from numpy that the comparison does not show.
os.environ["OPENBLAS_NUM_THREADS"] = "1"

names = sys.argv[1:] or sorted(path.stem[6:] for path in Path(__file__).parent.glob("bench_*.py"))
met = []
for name in names:
    print(f"\n{name}")
    met += importlib.import_module(f"tests.benchmarks.bench_{name}").run()
sys.exit(not all(met))
