from queue import SimpleQueue
from threading import Event

import pytest

from catalog.site.server.lane import Lane, Limits, Visit
from catalog.site.server.share import Share


class Visitors:
    """Each request runs until the test ends it. It is named by its address and a number, such as "a1"."""

    def __init__(self, limits):
        self.lane, self.started, self.refused, self.ends = Lane(limits), SimpleQueue(), [], {}

    def ask(self, *names, at=0):
        for name in names:
            self.ends[name] = Event()
            self.lane.join(
                Visit(lambda name=name: self._serve(name), lambda name=name: self.refused.append(name), name[0], at)
            )

    def _serve(self, name):
        self.started.put(name)
        self.ends[name].wait()

    def next_started(self):
        return self.started.get(timeout=30)

    def run(self, *names):
        for name in names:
            self.ask(name)
            assert self.next_started() == name

    def finish(self, name):
        """Gives the request that takes its thread."""
        self.ends[name].set()
        return self.next_started()


def test_addresses_take_turns_however_many_requests_one_has_sent():
    visitors = Visitors(Limits(threads=1))
    visitors.run("a1")
    visitors.ask("a2", "a3", "a4", "b1", "b2", "c1")
    order = ["a1"]
    for _ in range(6):
        order.append(visitors.finish(order[-1]))
    assert order == ["a1", "a2", "b1", "c1", "a3", "b2", "a4"]


def test_an_address_with_slow_requests_does_not_take_the_other_thread_too():
    visitors = Visitors(Limits(threads=2))
    visitors.run("a1", "b1")
    visitors.ask("a2", "b2", "b3")
    assert [visitors.finish("b1"), visitors.finish("b2"), visitors.finish("b3")] == ["b2", "b3", "a2"]


def test_a_full_lane_turns_away_the_greediest_address_and_not_the_newcomer():
    visitors = Visitors(Limits(threads=1, room=3))
    visitors.run("a1")
    visitors.ask("a2", "a3", "a4")
    assert visitors.refused == []
    visitors.ask("a5", "b1")
    assert visitors.refused == ["a5", "a4"]
    assert [visitors.finish("a1"), visitors.finish("a2"), visitors.finish("b1")] == ["a2", "b1", "a3"]


def test_a_request_that_has_waited_too_long_is_turned_away_and_never_run():
    visitors = Visitors(Limits(threads=1, patience=10))
    visitors.run("a1")
    visitors.ask("a2", "b1", at=100)
    visitors.ask("a3", at=105)
    visitors.lane.turn_away_overdue(now=110)
    assert visitors.refused == []
    visitors.lane.turn_away_overdue(now=111)
    assert visitors.refused == ["a2", "b1"]
    assert visitors.finish("a1") == "a3"


def test_a_request_that_fails_gives_its_thread_back(caplog):
    visitors = Visitors(Limits(threads=1))
    visitors.lane.join(Visit(lambda: 1 / 0))
    visitors.run("a1")
    assert "ZeroDivisionError" in caplog.text


@pytest.mark.parametrize("share", [Share.PAGES, Share.FILES])
def test_a_class_behind_one_address_all_find_room_with_six_requests_each(share):
    visitors = Visitors(share.value)
    visitors.ask(*(f"a{number}" for number in range(30 * 6)))
    for _ in range(30 * 6):
        visitors.ends[visitors.next_started()].set()
    assert visitors.refused == []
