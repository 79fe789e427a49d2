from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from threading import Barrier

import pytest
from django.db import connection

from vocab_cache.models import Throttle
from vocab_cache.throttle import note_failure, take_turn
from vocab_cache.transport import StatusError


@pytest.mark.django_db(transaction=True)
def test_all_connections_share_a_services_allowance_and_count_one_refusal(settings):
    settings.LOOKUPS_PER_MINUTE = 1.2
    together = Barrier(6, timeout=60)

    def look_up(_number):
        with closing(connection):
            together.wait()
            has_turn = take_turn("loc")
            together.wait()
            note_failure("loc", StatusError(429, 0))
            return has_turn

    with ThreadPoolExecutor(together.parties) as pool:
        # Two minutes' worth may be used at once, which is 2.4 requests.
        assert sum(pool.map(look_up, range(together.parties))) == 2
    assert Throttle.objects.get(service="loc").refusals == 1
