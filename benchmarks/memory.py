"""What a server holds during a tour of every view, and while visitors give it the largest files.

python -m benchmarks.memory [tour] [text] [arrays] [table]
"""

import asyncio
import io
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import numpy as np
import psutil

from components.shell.state import UPLOADS
from components.views import VIEWS
from dirac_core import Problem, true_levels
from dirac_core.auditing.solver_output import MOST_RADII
from dirac_core.reading.text_table import MOST_ROWS
from tests.support.server import Server, serving
from tests.support.visitor import Visitor

from . import report

UPLOADERS = (50, 51, 52, 53)  # their Z


def megabytes(server: Server) -> float:
    """Of the server and its workers, as PSS: pages that processes share are counted once."""
    total = 0
    for process in (psutil.Process(server.process.pid), *server.children()):
        with suppress(psutil.Error):  # a worker may retire meanwhile
            total += process.memory_full_info().pss
    return total / 2**20


@contextmanager
def reporting_peak(server: Server, name: str, every: float = 1.0) -> Iterator[None]:
    samples, done = [megabytes(server)], threading.Event()

    def sample() -> None:
        while not done.wait(every):
            samples.append(megabytes(server))

    threading.Thread(target=sample, daemon=True).start()
    try:
        yield
    finally:
        done.set()
    report(name, f"{max(samples):.0f} MB")


def _stops() -> Iterator[dict[str, str]]:
    """Every view, and every study, table or lesson within it."""
    for name, view in VIEWS.items():
        yield {"view": name}
        for option in view.options:
            if option.name in ("study", "sweep", "item", "lesson"):
                yield from ({option.name: choice} for choice in option.choices or ())


async def _tour(url: str) -> None:
    visitor = await Visitor.open(url)
    for changes in _stops():
        await visitor.send(set=changes)
        await visitor.until(lambda: visitor.is_answered and not visitor.frame["busy"], 300)
        assert not visitor.frame["messages"], (changes, visitor.frame["messages"])
    await visitor.send(leaving=True)
    visitor.close()


def _as_text(*columns: np.ndarray, header: str, most_bytes: int) -> bytes:
    """With as many digits as the limit has room for."""
    table, file = np.column_stack(columns), io.BytesIO()
    digits = (most_bytes - 1000) // table.size - len("-1.e+00 ")
    np.savetxt(file, table, f"%+.{digits}e", header=header)
    return file.getvalue()


def largest_file(kind: str, Z: int, version: int) -> tuple[str, bytes]:
    """The setting that takes it, and a file at the limits of both its size and its rows."""
    key = "table" if kind == "table" else "output"
    limit = UPLOADS[key].most_bytes
    first = 1e-4 / (Z + version)
    if kind == "table":
        r = np.geomspace(first, 90 / Z, MOST_ROWS)
        return key, _as_text(r, -Z * np.exp(-Z * r), header="r V", most_bytes=limit)
    levels = 9 if kind == "text" else 20
    true = true_levels(Problem(Z=Z, kappa=-1), levels)
    r = np.geomspace(first, 5 * levels**2 / Z, MOST_RADII)
    pairs = [true.wavefunction(level, r) for level in range(levels)]
    if kind == "text":
        header = f"energies: {' '.join(map(str, true.energies))}"
        return key, _as_text(r, *np.concatenate(pairs), header=header, most_bytes=limit)
    F, G = np.transpose(pairs, (1, 2, 0))
    np.savez(file := io.BytesIO(), energies=true.energies, r=r, F=F, G=G)
    return key, file.getvalue()


async def _uploader(url: str, Z: int, versions: list[tuple[str, bytes]]) -> Visitor:
    """Gives a file, then a new version of it, and then changes a setting."""
    view = "audit" if versions[0][0] == "output" else "compare"
    visitor = await Visitor.open(url, f"view={view}&Z={Z}&kappa=-1")
    for key, data in versions:
        await visitor.upload(key, "mine", data)
        assert not visitor.frame["messages"], visitor.frame["messages"]
    await visitor.change(nucleus="uniform")
    assert not visitor.frame["messages"], visitor.frame["messages"]
    return visitor


async def _uploads(url: str, files: dict[int, list[tuple[str, bytes]]]) -> None:
    """Meanwhile another visitor asks for what is cached, and so waits for the server alone."""
    other, waits = await Visitor.open(url), list[float]()

    async def ask() -> None:
        start = time.perf_counter()
        await other.change(units=("eV", "hartree")[len(waits) % 2])
        waits.append(time.perf_counter() - start)
        await asyncio.sleep(0.2)

    await other.settled()
    for _ in range(10):
        await ask()
    alone = max(waits)
    uploading = asyncio.gather(*(_uploader(url, Z, own) for Z, own in files.items()))
    while not uploading.done():
        await ask()
    for visitor in (other, *await uploading):
        await visitor.send(leaving=True)
        visitor.close()
    report("  another visitor's longest wait", f"{max(waits[10:]):.2f} s ({alone:.2f} s before)")


def measure(kind: str) -> None:
    with serving() as server:
        time.sleep(5)  # the first workers' imports
        report("Server and workers at the start", f"{megabytes(server):.0f} MB")
        if kind == "tour":
            with reporting_peak(server, "  the most during one visitor's tour of every view"):
                asyncio.run(_tour(server.url))
        else:
            files = {Z: [largest_file(kind, Z, version) for version in (1, 2)] for Z in UPLOADERS}
            size = len(files[UPLOADERS[0]][0][1]) / 2**20
            name = f"  the most while {len(UPLOADERS)} visitors give {size:.1f} MB of {kind}"
            with reporting_peak(server, name, every=0.1):
                asyncio.run(_uploads(server.url, files))
        time.sleep(60)
        cached = server.health()["cached_bytes"] / 2**20
        report("  a minute later", f"{megabytes(server):.0f} MB, {cached:.1f} MB of it cached")


if __name__ == "__main__":
    for kind in sys.argv[1:] or ("tour", "text", "arrays", "table"):
        measure(kind)
