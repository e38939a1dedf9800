"""Runs the benchmarks that are named, or all. Exits 1 if a target is missed."""

import importlib
import sys
from pathlib import Path

names = sys.argv[1:] or sorted(path.stem[6:] for path in Path(__file__).parent.glob("bench_*.py"))
met = []
for name in names:
    print(f"\n{name}")
    met += importlib.import_module(f"tests.benchmarks.bench_{name}").run()
sys.exit(not all(met))
