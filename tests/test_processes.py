"""A pool of processes gives its results in order, and leaves nothing running however it ends."""

import multiprocessing
import os
import signal
import time

import pytest

from catalog import processes
from catalog.errors import PartbookError
from catalog.processes import process_pool


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setattr(processes, "usable_cores", lambda: 2)
    yield
    assert not multiprocessing.active_children()


def slow_at_first(number):
    time.sleep(0.2 if number == 0 else 0)
    return number, os.getpid()


def die(_task):
    os.kill(os.getpid(), signal.SIGKILL)


def test_results_come_in_order_and_tasks_are_taken_only_a_little_ahead():
    tasks = iter(range(100))
    with process_pool() as pool:
        results = pool.map(slow_at_first, tasks)
        first = next(results)
        skipped = next(tasks)
        numbers, workers = zip(first, *results, strict=True)
    assert skipped < 20
    assert list(numbers) == [number for number in range(100) if number != skipped]
    assert len(set(workers) - {os.getpid()}) == 2


@pytest.mark.parametrize(("cores", "is_worthwhile", "size"), [(1, True, 0), (2, False, 0), (64, True, 4)])
def test_it_has_a_few_processes_at_most_and_none_where_they_gain_nothing(monkeypatch, cores, is_worthwhile, size):
    monkeypatch.setattr(processes, "usable_cores", lambda: cores)
    with process_pool(is_worthwhile=is_worthwhile) as pool:
        assert len(multiprocessing.active_children()) == size
        assert list(pool.map(abs, [-1, -2])) == [1, 2]


def test_a_tasks_error_is_raised_in_its_turn():
    with process_pool() as pool:
        results = pool.map(int, ["1", "two", "3"])
        assert next(results) == 1
        with pytest.raises(ValueError, match="two"):
            next(results)


def test_the_death_of_a_process_ends_the_work_with_a_message():
    with pytest.raises(PartbookError, match="processes was ended"), process_pool() as pool:
        list(pool.map(die, range(5)))
