"""Python's end of the line. tests/scripts has the browser's, and tests/browser the two together."""

import json
import threading

import pytest

from components.shell import line as line_module
from components.shell.line import Line
from components.workers.loop import call_soon, wait_for


class End:
    def __init__(self):
        self.sent, self.taken, self.is_announced = [], [], threading.Event()
        self.line = Line(self.transmit, lambda: {"player": "all"})

    def transmit(self, text):
        self.sent.append(json.loads(text))
        if "asked" in self.sent[-1]:
            self.is_announced.set()

    def receive(self, **request):
        self.line.receive(json.dumps({"client": "a", **request}), self.taken.append)
        return self.last()

    def send(self, **message):
        call_soon(self.line.send, message)
        return self.last()

    def last(self):
        async def read():
            return self.sent[-1] if self.sent else None

        return wait_for(read())


@pytest.fixture
def end():
    made = End()
    yield made
    call_soon(made.line.forget_clients)


def test_requests_are_taken_once_and_in_order(end):
    for number in (2, 1, 1, 3, 2, 1, 3, 3, 5):
        end.receive(number=number)
    end.receive(client="b", number=1)
    assert [request["number"] for request in end.taken] == [1, 2, 3, 1]
    assert end.receive(check=5) == {"latest": 0, "to": "a", "taken": 3, "checked": 5}


def test_a_request_of_the_wrong_shape_does_not_hold_up_the_next(end):
    end.receive(number=1, click={"card": 0, "x": None, "y": 1})  # what JSON makes of NaN
    end.receive(number="2")
    end.receive(number=2, reset=True)
    assert end.taken == [{"client": "a", "number": 1}, {"client": "a", "number": 2, "reset": True}]


def test_a_client_that_is_behind_gets_everything_and_its_own_missed_deliveries(end):
    assert end.send(player="to nobody") is None
    assert end.receive(number=1, hello=True)["version"] == 1
    end.receive(client="b", number=1, hello=True)
    for to, name in (("a", "seen"), ("a", "missed"), ("b", "theirs")):
        end.send(to=to, save=name)
    end.receive(check=1, seen=2, behind=True)
    whole = end.sent[-2]
    assert (whole["whole"], whole["to"], whole["version"], whole["player"]) == (True, "a", 4, "all")
    assert [each["save"] for each in whole["deliveries"]] == ["missed"]


def test_the_last_message_is_announced_until_it_has_been_seen(end, monkeypatch):
    monkeypatch.setattr(line_module, "ANNOUNCEMENTS", [0.01] * 10_000)
    end.receive(number=1, hello=True)
    end.send(player="lost")
    for _ in range(2):
        end.is_announced.clear()
        assert end.is_announced.wait(20)
    assert end.last() == {"latest": 1, "asked": ["a"]}
    end.receive(check=1, seen=1)
    end.is_announced.clear()
    assert not end.is_announced.wait(0.1)


@pytest.mark.parametrize(
    ("before", "asked"),
    [
        ("nothing", ["b"]),  # if it is lost, a's request stays unconfirmed, and a checks by itself
        ("a check", ["a", "b"]),
        ("an update", ["a", "b"]),
    ],
)
def test_an_update_is_announced_to_all_but_the_client_that_waits_for_it(
    end, monkeypatch, before, asked
):
    monkeypatch.setattr(line_module, "ANNOUNCEMENTS", [0.01] * 10_000)
    for client in "ab":
        end.receive(client=client, number=1, hello=True)
    end.send(frame={"received": {"a": 1, "b": 1}})
    end.receive(number=2, seen=1, reset=True)
    frame = {"received": {"a": 2, "b": 1}}
    if before == "a check":
        end.receive(check=2, seen=1)
    elif before == "an update":
        end.send(frame=frame)
    end.send(frame=frame)
    end.is_announced.clear()
    assert end.is_announced.wait(20)
    assert end.last()["asked"] == asked
