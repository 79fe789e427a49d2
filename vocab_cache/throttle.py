"""One rate limit and one back-off for each service. They live in the database, so every process obeys them."""

import math
import time

from django.conf import settings
from django.db import transaction
from django.db.models import F, Value
from django.db.models.functions import Greatest
from django.utils.translation import gettext as _

from vocab_cache.errors import UnavailableError
from vocab_cache.models import Throttle
from vocab_cache.transport import StatusError, TimedOutError

# People look things up in spurts, so this much of the allowance may be used at once.
BURST_SECONDS = 120
FIRST_BACK_OFF_SECONDS = 60
MAX_BACK_OFF_SECONDS = 3600
MAX_RETRY_AFTER_SECONDS = 3 * 24 * 3600
AFTER_TIME_OUT_SECONDS = 15


def interval() -> float:
    """The seconds of the allowance that one request uses."""
    return 60 / settings.LOOKUPS_PER_MINUTE


def take_turn(service: str) -> bool:
    """Books one request, or returns False if the allowance is spent. Raises while the service is left alone."""
    now = time.time()
    throttle, _created = Throttle.objects.get_or_create(service=service)
    if throttle.paused_until > now:
        raise UnavailableError(
            _("The service refused or did not answer, and is left alone for %(minutes)d min more.")
            % {"minutes": math.ceil((throttle.paused_until - now) / 60)}
        )
    with_room = Throttle.objects.filter(service=service, booked_until__lte=now + BURST_SECONDS - interval())
    return bool(with_room.update(booked_until=Greatest(F("booked_until"), Value(now)) + interval()))


def seconds_to_turn(service: str) -> float:
    """How long until `take_turn` can succeed."""
    throttle = Throttle.objects.filter(service=service).first() or Throttle()
    has_room_at = throttle.booked_until - BURST_SECONDS + interval()
    return max(max(has_room_at, throttle.paused_until) - time.time(), 0)


def seconds_refused(service: str) -> float:
    """How much longer the service is left alone because it refused."""
    throttle = Throttle.objects.filter(service=service, refusals__gt=0).first() or Throttle()
    return max(throttle.paused_until - time.time(), 0)


def note_success(service: str) -> None:
    recovered = Throttle.objects.filter(service=service, refusals__gt=0, paused_until__lte=time.time())
    if recovered.exists():
        recovered.update(refusals=0)


@transaction.atomic
def note_failure(service: str, error: UnavailableError) -> None:
    """In one transaction, so that no other process sees the refusal counted and the pause not yet set."""
    now = time.time()
    throttle = Throttle.objects.filter(service=service)
    pause = AFTER_TIME_OUT_SECONDS if isinstance(error, TimedOutError) else 0.0
    if isinstance(error, StatusError):
        pause = min(error.retry_after, MAX_RETRY_AFTER_SECONDS)
        if error.is_refusal:
            # Requests that were under way together count as one refusal.
            throttle.filter(paused_until__lte=now).update(refusals=F("refusals") + 1)
            doublings = max(throttle.get().refusals - 1, 0)
            first = pause if 1 <= pause < FIRST_BACK_OFF_SECONDS else FIRST_BACK_OFF_SECONDS
            pause = max(pause, min(first * 2 ** min(doublings, 12), MAX_BACK_OFF_SECONDS))
    if pause > 0:
        throttle.update(paused_until=Greatest(F("paused_until"), Value(now + pause)))
