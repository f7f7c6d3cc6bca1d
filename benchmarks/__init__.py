"""Measurements behind docs/performance.md. Run them all with `make bench`."""

import os

# One thread; this must be set before NumPy loads.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"


def report(name: str, figure: str) -> None:
    print(f"{name:58} {figure}", flush=True)
