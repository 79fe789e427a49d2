"""Runs several exchanges with services at once, within one deadline.

Only the HTTP requests go to other threads. The rate limit and the parsing stay on the caller's, with its connection.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from django.conf import settings

from vocab_cache.clients import CLIENTS
from vocab_cache.clients.base import Exchange
from vocab_cache.concept import Concept
from vocab_cache.contact import user_agent
from vocab_cache.errors import UnavailableError, VocabularyFileError
from vocab_cache.throttle import note_failure, note_success, take_turn
from vocab_cache.transport import Request, TimedOutError, fetch
from vocab_cache.vocabularies import Vocabulary

logger = logging.getLogger(__name__)

# At most this many of a web process's threads wait for services; further searches are told to come back.
MAX_WAITING = 3
_waiting = threading.BoundedSemaphore(MAX_WAITING)
# A pool for each service, so that one which hangs does not hold up the others.
_pools = {key: ThreadPoolExecutor(MAX_WAITING * 2, thread_name_prefix=f"lookup-{key}") for key in CLIENTS}
# What parsing a reply of an unexpected shape raises.
_MALFORMED = (ValueError, LookupError, TypeError, AttributeError, SyntaxError, VocabularyFileError)


@dataclass
class Inquiry:
    vocabulary: Vocabulary
    exchange: Exchange
    # The answers to its requests so far, by their targets. A request that is here is not made again.
    bodies: dict[str, bytes] = field(default_factory=dict)
    found: list[Concept] = field(default_factory=list)
    is_answered: bool = False
    # If neither, Partbook itself held it back, and nothing is wrong with the service.
    has_failed: bool = False


def ask(inquiries: list[Inquiry]) -> None:
    """Fills in each inquiry. One that failed part-way keeps what it had found."""
    with room_to_wait() as has_room:
        if has_room:
            _run(inquiries, time.monotonic() + settings.LOOKUP_SECONDS)


@contextmanager
def room_to_wait() -> Iterator[bool]:
    """Whether this thread of the web server may wait for a service."""
    has_room = _waiting.acquire(blocking=False)
    try:
        yield has_room
    finally:
        if has_room:
            _waiting.release()


def _run(inquiries: list[Inquiry], deadline: float) -> None:
    pending: dict[Future[bytes], tuple[Inquiry, Request]] = {}
    agent = user_agent()

    def send(inquiry: Inquiry, request: Request | None) -> None:
        service = inquiry.vocabulary.service
        if request and _may_ask(inquiry):
            future = _pools[service].submit(fetch, CLIENTS[service].address, request, deadline, agent)
            pending[future] = inquiry, request

    for inquiry in inquiries:
        send(inquiry, _next_request(inquiry, inquiry.exchange.__next__))
    while pending and (done := wait(pending, max(deadline - time.monotonic(), 0), FIRST_COMPLETED).done):
        for future in done:
            inquiry, request = pending.pop(future)
            following = _next_request(inquiry, partial(_hand_over, future, inquiry.exchange))
            # Only a body that led to another request is known to be sound.
            if following and not future.exception():
                inquiry.bodies[request.target] = future.result()
            send(inquiry, following)
    for future, (inquiry, _request) in pending.items():
        future.cancel()
        _failed(inquiry, TimedOutError())


def _hand_over(reply: Future[bytes], exchange: Exchange) -> Request | Concept:
    error = reply.exception()
    return exchange.throw(error) if error else exchange.send(reply.result())


def _next_request(inquiry: Inquiry, resume: Callable[[], Request | Concept]) -> Request | None:
    try:
        step = resume()
        while True:
            if isinstance(step, Concept):
                inquiry.found.append(_checked(step))
                step = next(inquiry.exchange)
            elif step.target in inquiry.bodies:
                step = inquiry.exchange.send(inquiry.bodies[step.target])
            else:
                return step
    except StopIteration:
        inquiry.is_answered = True
        note_success(inquiry.vocabulary.service)
    except UnavailableError as error:
        _failed(inquiry, error)
    except _MALFORMED as error:
        _failed(inquiry, UnavailableError(f"The reply could not be read: {error!r}"))
    return None


def _checked(concept: Concept) -> Concept:
    if not all(isinstance(text, str) for text in (concept.label, concept.note, *concept.variants)):
        raise TypeError("a label or note is not text")
    return concept


def _may_ask(inquiry: Inquiry) -> bool:
    try:
        return take_turn(inquiry.vocabulary.service)
    except UnavailableError:
        inquiry.has_failed = True
        return False


def _failed(inquiry: Inquiry, error: UnavailableError) -> None:
    inquiry.has_failed = True
    logger.warning("%s is unavailable. %s", CLIENTS[inquiry.vocabulary.service].name, error)
    note_failure(inquiry.vocabulary.service, error)
