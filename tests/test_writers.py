"""Writers take turns, on either database."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from django.db import connection, transaction

from catalog.schema.models import Library


def add_a_letter(ending, together):
    with closing(connection):
        together.wait()
        with transaction.atomic():
            Library.objects.update(name=Library.current().name + "x")
            if ending == "fails":
                raise ZeroDivisionError
            if ending == "is cut off":
                connection.close()


@pytest.mark.django_db(transaction=True)
def test_no_write_is_lost_and_one_that_fails_or_is_cut_off_holds_nobody_up():
    Library.objects.update(name="")
    endings = ["commits", "fails", "is cut off"] * 4
    together = threading.Barrier(len(endings))
    with ThreadPoolExecutor(len(endings)) as pool:
        writers = [pool.submit(add_a_letter, ending, together) for ending in endings]
    assert [type(one.exception()) for one in writers] == [type(None), ZeroDivisionError, type(None)] * 4
    assert Library.current().name == "xxxx"
