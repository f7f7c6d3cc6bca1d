"""Measurements behind docs/performance.md. Run them all with `make bench`."""

import os

# One thread; this must be set before NumPy loads.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"


def report(name: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = "" if met is None else f"  [{target}: {'met' if met else 'NOT MET'}]"
    print(f"{name:58} {figure}{verdict}", flush=True)
