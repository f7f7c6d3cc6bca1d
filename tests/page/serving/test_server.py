"""The server under a small class, and when things go wrong. No test here measures time."""

import asyncio
import gc
import gzip
import os
import re
import signal
import time
import urllib.request

import psutil
import pytest
from panel.io.server import get_server

from components.serving.page import create_page
from components.shell.session import Session
from components.workers import Job, Workers
from components.workers.process import WorkerDiedError
from tests.support.server import free_port, serving, wait_until
from tests.support.visitor import Visitor


@pytest.fixture(scope="module")
def server():
    with serving() as running:
        yield running
        assert "Traceback" not in running.log()


def test_it_prints_its_address_and_listens_on_loopback_only(server):
    wait_until(lambda: f"http://localhost:{server.port}/" in server.log())
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} == {"127.0.0.1"}


def test_identical_requests_are_computed_once(server):
    async def crowd():
        visitors = await asyncio.gather(*(Visitor.open(server.url, "Z=77") for _ in range(6)))
        await asyncio.gather(*(visitor.settled() for visitor in visitors))
        for visitor in visitors:
            visitor.close()
        return {visitor.scene["headline"] for visitor in visitors}

    before = server.health()["computed"]
    (headline,) = asyncio.run(crowd())
    assert headline.startswith("Ir (Z = 77)")
    assert server.health()["computed"] - before == 2  # one solve for each side


def test_others_are_answered_during_a_dense_solve_which_stops_with_its_tab(server):
    async def scenario():
        heavy = await Visitor.open(
            server.url, "view=stability&study=spectrum&n=1200&nodes=log-sqrt"
        )
        await heavy.until(lambda: heavy.scene.get("progress"))
        (dense,) = await asyncio.to_thread(wait_for_dense_worker)
        dense.suspend()  # now it cannot finish, however quick the machine
        other = await Visitor.open(server.url)
        await other.change(Z=33)
        assert other.scene["headline"].startswith("As")
        assert heavy.frame["busy"]
        await heavy.send(leaving=True)
        heavy.close()
        other.close()
        return dense

    def wait_for_dense_worker():
        def solving():  # well past its imports
            return [w for w in server.workers() if w.nice() >= 15 and w.cpu_times().user > 1.5]

        wait_until(solving)
        return solving()

    dense = asyncio.run(scenario())
    wait_until(lambda: dense not in server.workers(), 30)


@pytest.mark.parametrize("ending", [{"leaving": True}, {"set": {"view": "learn"}}], ids=str)
def test_a_sweep_stops_when_the_visitor_moves_on(server, ending):
    async def scenario():
        visitor = await Visitor.open(
            server.url, f"view=stability&study=map&Z={40 + len(str(ending))}"
        )
        await visitor.until(lambda: (visitor.scene.get("progress") or [0])[0] > 0)
        await visitor.send(**ending)
        await visitor.until(lambda: visitor.is_answered or "leaving" in ending)
        visitor.close()

    before = server.health()["computed"]
    asyncio.run(scenario())
    wait_until(lambda: not server.health()["running"])
    stopped = server.health()["computed"]
    time.sleep(1.5)
    assert server.health()["computed"] - stopped <= 1
    assert stopped - before < 70


def test_a_worker_that_dies_gives_a_message_and_the_next_request_works(server):
    async def scenario():
        visitor = await Visitor.open(server.url)
        await visitor.settled()
        workers, before = server.workers(), server.health()["computed"]
        for worker in workers:
            worker.suspend()
        await visitor.send(set={"Z": "21"})
        await asyncio.to_thread(wait_until, lambda: server.health()["computed"] > before)
        for worker in workers:
            worker.kill()
        await visitor.settled()
        assert "stopped unexpectedly" in visitor.frame["messages"][0]
        assert visitor.scene["headline"].startswith("Og")
        await visitor.change(Z=22)
        visitor.close()
        return visitor

    visitor = asyncio.run(scenario())
    assert visitor.frame["messages"] == []
    assert visitor.scene["headline"].startswith("Ti")


SPIN = "any(False for _ in iter(int, 1))"


def test_a_job_that_overruns_leaves_the_quick_lane_and_meets_its_deadline():
    async def scenario(workers):
        quick = {await workers.run(Job(os.getpid, ()))}
        endless = [
            asyncio.create_task(workers.run(Job(eval, (f"{SPIN} or {i}",)))) for i in range(2)
        ]
        while workers.overruns < 2 and not any(task.done() for task in endless):
            await asyncio.sleep(0.05)
        quick |= {
            await workers.run(Job(eval, (f"__import__('os').getpid() + 0 * {i}",)))
            for i in range(3)
        }
        assert not any(task.done() for task in endless)
        outcomes = await asyncio.gather(*endless, return_exceptions=True)
        while workers.running:
            await asyncio.sleep(0.05)
        return quick, outcomes

    workers = Workers(deadline=8)
    quick, outcomes = asyncio.run(scenario(workers))
    assert all(psutil.Process(pid).nice() == os.nice(0) for pid in quick)  # stopped, not killed
    workers.stop()
    assert all("stopped after 8 s" in str(outcome) for outcome in outcomes)


def test_a_finished_change_passes_the_frames_of_held_sliders():
    async def scenario(workers):
        order = []

        async def note(job):
            await workers.run(job)
            order.append(job.lane)

        frames = [Job(time.sleep, (0.05 + i / 1000,), "drag") for i in range(24)]
        await asyncio.gather(*map(note, [*frames, Job(pow, (2, 3))]))
        return order

    workers = Workers()
    order = asyncio.run(scenario(workers))
    workers.stop()
    assert order.index("quick") < 12


def test_the_slowest_link_is_moved_aside_and_stops_with_its_tab(server):
    async def scenario():
        slow = await Visitor.open(server.url, "n=2000&levels=30&nu=7&tau_scale=30&eps=1e-16")
        await slow.until(lambda: slow.frame.get("notice"))
        await asyncio.to_thread(wait_until, lambda: server.health()["overruns"] > before)
        other = await Visitor.open(server.url)
        await other.change(Z=34)
        assert slow.frame["busy"]
        assert "60 s" in slow.frame["notice"]
        await slow.send(leaving=True)
        await asyncio.to_thread(wait_until, lambda: not server.health()["running"], 10)
        slow.close()
        other.close()

    before = server.health()["overruns"]
    asyncio.run(scenario())


def test_the_next_stops_of_a_slider_are_solved_ahead():
    async def scenario(server):
        visitor = await Visitor.open(server.url, "n=100&levels=2")
        await visitor.settled()
        await visitor.change(nu=2.5)
        # Two sides: at first, at 2.5, and at two stops on either side of it.
        await asyncio.to_thread(wait_until, lambda: server.health()["computed"] == 12)
        await asyncio.to_thread(wait_until, lambda: not server.health()["running"])
        for worker in (workers := server.workers()):
            worker.suspend()  # so only the cache can answer
        try:
            await visitor.change(nu=2.7)
        finally:
            for worker in workers:
                worker.resume()
        assert (visitor.frame["messages"], server.health()["overruns"]) == ([], 0)
        visitor.close()

    with serving() as server:
        asyncio.run(scenario(server))


def test_scripts_are_compressed_and_mathjax_is_not_among_them(server):
    def fetch(path):
        asking = urllib.request.Request(server.url + path, headers={"Accept-Encoding": "gzip"})
        with urllib.request.urlopen(asking) as reply:
            return reply.read()

    scripts = re.findall(r'<script[^>]* src="([^"]+)"', gzip.decompress(fetch("")).decode())
    assert not any("mathjax" in path for path in scripts)
    bodies = [fetch(path) for path in scripts]
    assert sum(map(len, bodies)) < 1.2e6 < sum(len(gzip.decompress(body)) for body in bodies)


def test_a_job_that_kills_its_worker_spares_the_others():
    async def scenario(workers):
        return await asyncio.gather(
            workers.run(Job(os._exit, (1,))), workers.run(Job(pow, (2, 5))), return_exceptions=True
        )

    workers = Workers()
    died, survived = asyncio.run(scenario(workers))
    workers.stop()
    assert isinstance(died, WorkerDiedError)
    assert survived == 32


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_no_process_is_left_behind(number):
    async def start_work(url):
        visitor = await Visitor.open(url, "view=stability&study=spectrum&n=1200")
        await visitor.until(lambda: visitor.scene.get("progress"))

    with serving() as server:
        asyncio.run(start_work(server.url))
        children = server.children()
        assert {os.getsid(child.pid) for child in children} == {
            server.process.pid
        }  # or nice is void
        # A terminal sends Ctrl-C to the whole group.
        (os.killpg if number == signal.SIGINT else os.kill)(server.process.pid, number)
        assert server.process.wait(30) == (-number if number == signal.SIGKILL else 0)
        assert len(children) >= 3
        wait_until(lambda: all(not c.is_running() or c.status() == "zombie" for c in children), 30)
        assert "Traceback" not in server.log()


def test_closed_pages_are_freed():
    def sessions():
        gc.collect()
        return [thing for thing in gc.get_objects() if type(thing) is Session]

    def opened():
        return set(sessions()) - of_other_tests

    of_other_tests = set(sessions())

    async def scenario():
        port = free_port()
        hurried = {
            "check_unused_sessions_milliseconds": 200,
            "unused_session_lifetime_milliseconds": 1000,
        }
        server = get_server(
            {"/": create_page}, port, "127.0.0.1", websocket_origin="*", location=False, **hurried
        )
        server.start()
        for query in ("", "view=stability&study=map&n=100&levels=2"):
            visitor = await Visitor.open(f"http://127.0.0.1:{port}/", query)
            await visitor.until(lambda v=visitor: v.scene)
            assert opened()
            visitor.close()
        async with asyncio.timeout(40):
            while opened():
                await asyncio.sleep(0.5)

    asyncio.run(scenario())
