"""Takes the place of waitress's one pool of threads, so that a request can wait without holding a thread."""

import logging
import time
from functools import partial

from django.core.handlers.wsgi import WSGIRequest
from waitress.channel import HTTPChannel
from waitress.task import WSGITask

from catalog.site.server.busy import turned_away
from catalog.site.server.lane import Lane, Limits, Visit
from catalog.site.server.share import Share, address_of, share_for

STAFF_THREADS = 8

logger = logging.getLogger(__name__)


class Dispatcher:
    def __init__(self) -> None:
        # Every request comes here first, and one that is never limited is answered here.
        self.main = Lane(Limits(STAFF_THREADS))
        self.shares = {share: Lane(share.value) for share in Share}
        # Even refusals have a bound, for the client that asks again at once.
        self.refusals = Lane(Limits(threads=1))

    def add_task(self, channel: HTTPChannel) -> None:
        """Waitress calls this when it has read a request."""
        self.main.join(Visit(partial(self._direct, channel)))

    def turn_away_overdue(self) -> None:
        for lane in self.shares.values():
            lane.turn_away_overdue(time.monotonic())

    def _direct(self, channel: HTTPChannel) -> None:
        share, address = _share_and_address(channel)
        if share:
            refusal = Visit(partial(_refuse, channel))
            self.shares[share].join(Visit(channel.service, partial(self.refusals.join, refusal), address))
        else:
            channel.service()


def _share_and_address(channel: HTTPChannel) -> tuple[Share | None, str]:
    parsed = channel.requests[0]
    if parsed.error:
        return None, ""
    try:
        request = WSGIRequest(WSGITask(channel, parsed).get_environment())  # type: ignore[arg-type]
        return share_for(request), address_of(request)
    except Exception as error:
        # It must still be answered, and a malformed header must not be a way round the share.
        logger.info("A request's headers could not be read: %r", error)
        return Share.BULK, ""


def _refuse(channel: HTTPChannel) -> None:
    turned_away.set(True)
    channel.service()
