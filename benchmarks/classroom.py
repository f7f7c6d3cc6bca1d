"""A class on one server, over loopback: 30 visitors for a minute, then 200 closed pages."""

import asyncio
import random
import time

import numpy as np
import psutil

from dirac_core import Method, Problem, solve
from tests.support.server import Server, serving
from tests.support.visitor import Visitor

from . import report

VISITORS, CHANGES, PAUSE = 30, 12, 5.0


async def arrive(url: str) -> Visitor:
    visitor = await Visitor.open(url)
    await visitor.until(lambda: visitor.scene, seconds=120)
    return visitor


async def student(visitor: Visitor, seed: int) -> tuple[list[float], dict[str, float], Visitor]:
    """Changes a control every five seconds, mostly to settings that nobody has asked for."""
    rng = random.Random(seed)
    await asyncio.sleep(rng.uniform(0, PAUSE))
    waits, settings = [], {"Z": 118.0, "kappa": 2.0, "nu": 2.2}
    for _ in range(CHANGES):
        choices = {
            "Z": rng.randint(20, 118),
            "kappa": rng.choice([-3, -2, 2, 3]),
            "nu": round(rng.uniform(2, 2.7), 2),
        }
        name = rng.choice(list(choices))
        settings[name] = choices[name]
        start = time.perf_counter()
        await visitor.change(**{name: choices[name]})
        waits.append(time.perf_counter() - start)
        assert not visitor.frame["messages"], visitor.frame["messages"]
        await asyncio.sleep(max(PAUSE - waits[-1], 0))
    visitor.close()
    return waits, settings, visitor


def ends_right(settings: dict[str, float], visitor: Visitor) -> bool:
    problem = Problem(Z=int(settings["Z"]), kappa=int(settings["kappa"]))
    expected = solve(problem, Method(nu=settings["nu"])).genuine
    cells = (row["cells"] for row in visitor.scene["tables"][0]["rows"])
    shown = [float(row[4].replace("−", "-")) for row in cells if row[1]]
    return bool(np.allclose(shown, expected, rtol=1e-9, atol=0))


async def lecture(url: str, name: str, seed: int, long_jobs: list[str]) -> None:
    start = time.perf_counter()
    visitors = await asyncio.gather(*(arrive(url) for _ in range(VISITORS)))
    report(
        "30 pages opened at the same instant: the last is served",
        f"{time.perf_counter() - start:.0f} s",
    )
    others = [await Visitor.open(url, query) for query in long_jobs]
    results = await asyncio.gather(*(student(v, seed + i) for i, v in enumerate(visitors)))
    for other in others:
        await other.send(leaving=True)
        other.close()
    waits = np.concatenate([waits for waits, _, _ in results])
    right = sum(ends_right(settings, visitor) for _, settings, visitor in results)
    median, slow = np.percentile(waits, [50, 95])
    figure = f"median {median:.2f} s, 95% within {slow:.2f} s, {right} end right"
    report(name, figure, "2 s, all", slow <= 2 and right == VISITORS)


async def open_and_close(server: Server) -> None:
    megabytes = []
    for _ in range(4):
        for _ in range(50):
            visitor = await Visitor.open(server.url)
            await visitor.settled()
            visitor.close()
        await asyncio.sleep(25)  # sessions expire after 15 s, and are then collected
        megabytes.append(psutil.Process(server.process.pid).memory_info().rss / 2**20)
    figure = ", ".join(f"{size:.0f}" for size in megabytes) + " MB"
    report(
        "Server after 50, 100, 150, 200 pages",
        figure,
        "last step under 5%",
        megabytes[3] < 1.05 * megabytes[2],
    )


def main() -> None:
    with serving() as server:
        asyncio.run(lecture(server.url, "30 visitors", 0, []))
        long_jobs = ["view=stability&study=map&n=2000", "view=stability&study=spectrum&n=1200"]
        asyncio.run(
            lecture(server.url, "The same beside a map and a full spectrum", 100, long_jobs)
        )
        total = sum(
            p.memory_info().rss for p in [psutil.Process(server.process.pid), *server.children()]
        )
        report("Server and workers after both", f"{total / 2**20:.0f} MB")
        assert "Traceback" not in server.log(), server.log()
    with serving() as server:
        asyncio.run(open_and_close(server))


if __name__ == "__main__":
    main()
