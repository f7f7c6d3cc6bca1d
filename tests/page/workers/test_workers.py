"""Worker processes in other people's folders and programs, and what they give back."""

import asyncio
import json
import os
import subprocess
import sys
import threading

import psutil
import pytest

from components.workers import Job, Workers, background
from components.workers.pool import ALL_CACHES_BYTES, RESULT_CACHE_BYTES
from components.workers.process import Worker
from dirac_core import SettingsError

SOLVE = """
from dirac_clouds.workers import WORKERS, Job
from dirac_clouds.workers.loop import wait_for
from dirac_core import Problem, true_levels

def lowest(Z):
    result = wait_for(WORKERS.run(Job(true_levels, (Problem(Z=Z, kappa=-1), 1))))
    return round(float(result.energies[0]), 2)
"""


def printed_by(code, folder, *flags):
    run = subprocess.run(
        [sys.executable, *flags, "-c", SOLVE + code],
        cwd=folder,
        capture_output=True,
        text=True,
        timeout=100,
    )
    assert (run.returncode, run.stderr) == (0, "")
    return run.stdout.strip()


def test_a_worker_runs_no_file_of_the_current_folder_whatever_is_on_the_path(tmp_path):
    for name in ("random", "pickle", "numpy", "dirac_core", "sitecustomize"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a file of the user was run')")
    code = """
import os, pathlib, sys
sys.path[:0] = ["", ".", os.getcwd(), pathlib.Path(".."), b"bytes", None]
os.environ["PYTHONPATH"] = "."
print(lowest(1))
"""
    assert printed_by(code, tmp_path, "-P") == "-0.5"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="there is no fork here")
def test_a_forked_copy_solves_with_its_own_workers_and_leaves_the_parents_alone(tmp_path):
    code = """
import multiprocessing, os
def worker_id(serial):
    return wait_for(WORKERS.run(Job(eval, (f"__import__('os').getpid() + 0 * {serial}",))))
first, before = lowest(1), worker_id(0)
with multiprocessing.get_context("fork").Pool(1) as pool:
    forked = pool.map(lowest, [1, 2])
print(first, forked, lowest(3), worker_id(1) == before)
"""
    output = printed_by(code, tmp_path, "-W", "ignore::DeprecationWarning")
    assert output == "-0.5 [-0.5, -2.0] -4.5 True"


def evaluated(expression, lane="quick"):
    return Job(eval, (expression,), lane)


def test_idle_workers_retire_and_a_server_keeps_fresh_ones_ready():
    def alive():
        children = psutil.Process().children()
        return {c.pid for c in children if c.status() != psutil.STATUS_ZOMBIE} - others

    async def scenario(workers):
        workers.warm_up()
        ready = alive()
        jobs = [evaluated("__import__('os').getpid()"), Job(os.getpid, (), "sweep")]
        used = {await workers.run(job) for job in jobs}
        async with asyncio.timeout(30):
            while used & alive():
                await asyncio.sleep(0.05)
        assert len(alive()) == len(ready) > 0
        assert await workers.run(Job(pow, (2, 5), "sweep")) == 32

    others = {child.pid for child in psutil.Process().children()}
    workers = Workers(idle_seconds=0.2)
    try:
        asyncio.run(scenario(workers))
    finally:
        workers.stop()


def test_the_caches_of_the_server_and_of_every_worker_fit_one_budget():
    fill = (
        "[c := __import__('dirac_core.cache').cache, block := c.cached(lambda i: bytes(2**20)),"
        " list(map(block, range(200))), c._CACHE.bytes_held][-1]"
    )
    workers = Workers()
    try:
        held = asyncio.run(workers.run(evaluated(fill, "heavy")))
    finally:
        workers.stop()
    assert 2**20 < held <= (ALL_CACHES_BYTES - RESULT_CACHE_BYTES) / len(workers._all())


@pytest.mark.skipif(not hasattr(os, "nice"), reason="there is no niceness here")
def test_a_worker_lowers_its_priority_before_it_imports_the_core(tmp_path):
    (core := tmp_path / "core.py").write_text("import os; raise SystemExit(os.nice(0))")
    terms = json.dumps([7, 0, {"dirac_core": str(core)}, ""])
    run = subprocess.run([sys.executable, "-P", background.__file__, terms], timeout=100)
    assert run.returncode == min(os.nice(0) + 7, 19)


def test_a_worker_that_is_slow_to_take_a_file_does_not_hold_up_the_loop():
    async def scenario(worker):
        process = psutil.Process(await worker.run(os.getpid, ()))
        process.suspend()
        rescue = threading.Timer(20, process.resume)
        rescue.start()
        sending = asyncio.create_task(worker.run(len, (bytes(2**22),)))
        await asyncio.sleep(0.2)
        assert rescue.is_alive()
        rescue.cancel()
        process.resume()
        assert await sending == 2**22

    worker = Worker(0)
    try:
        asyncio.run(scenario(worker))
    finally:
        worker.stop()


def test_large_files_take_turns_and_waiting_does_not_use_up_their_deadline():
    workers, running = Workers(deadline=1), []

    async def read(job, instead):
        running.append(job)
        await asyncio.sleep(0.1)
        return running.pop() is job and not running

    async def scenario():
        return await asyncio.gather(*(workers.run(Job(len, (i,), "file")) for i in range(12)))

    workers._in_lane = read
    assert all(asyncio.run(scenario()))


@pytest.mark.parametrize(("is_private", "cure"), [(False, "Lower n"), (True, "fewer rows")])
def test_a_missed_deadline_names_the_cure_for_a_solve_or_for_a_file(is_private, cure):
    workers = Workers(deadline=0.01)
    workers._in_lane = lambda job, instead: asyncio.Event().wait()
    with pytest.raises(SettingsError, match=cure):
        asyncio.run(workers.run(Job(len, (), is_private=is_private)))
