"""Searches do not wait for each other, and each sees one moment."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import connection

from catalog.records.publishing import withdraw
from catalog.search.memory_index import current_index
from catalog.search.query import Search
from catalog.search.search_run import SearchRun, editions_found
from tests.making import make_record


def barcarolle():
    return make_record({"preferred_title": "Barcarolle"}, published=True).main_resource


@pytest.mark.django_db(transaction=True)
def test_a_search_finishes_while_another_is_held_open_and_neither_sees_the_others_moment(supervisor):
    def change_and_search():
        with closing(connection):
            withdraw(first, supervisor)
            return barcarolle().pk, editions_found(Search("barcarolle"))

    first = barcarolle()
    with ThreadPoolExecutor(1) as other_thread, current_index() as held:
        second, found_meanwhile = other_thread.submit(change_and_search).result(timeout=20)
        assert found_meanwhile == [second]
        assert held.main_resources_of(SearchRun(Search("barcarolle"), held).in_order()) == [first.pk]
    assert editions_found(Search("barcarolle")) == [second]
