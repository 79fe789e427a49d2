"""The share of a web process that anonymous requests get. Every public view counts, unless it is named as free."""

from enum import Enum

from django import db
from django.conf import settings
from django.contrib.auth import get_user
from django.contrib.sessions.backends.db import SessionStore
from django.http import HttpRequest
from django.urls import Resolver404, resolve

from catalog.discovery.linked.negotiating import preferred_syntax
from catalog.site.server.lane import Limits


class Share(Enum):
    """Each has a lane of its own, so that a search never waits behind a harvest or a download."""

    # Room for a class of 30, whose browsers each ask for six things at once.
    PAGES = Limits(threads=2, room=180, patience=20)
    # These wait for the reader's network, and hardly use the interpreter.
    FILES = Limits(threads=3, room=180, patience=20)
    BULK = Limits(threads=1, room=40, patience=10)


_FREE = {"health", "accounts:sign-in", "accounts:language", "administration:setup", "editor:home", "discovery:robots"}
_BULK = {
    *("discovery:list", "discovery:sitemap", "discovery:sitemap-part", "harvesting:oai"),
    *("exporting:published", "exporting:shapes", "exporting:dctap"),
}


def share_for(request: HttpRequest) -> Share | None:
    """None for a request that is never limited. No middleware has seen it yet."""
    try:
        route = resolve(request.path_info)
    except Resolver404:
        return None
    is_public = not getattr(route.func, "login_required", True)
    if not is_public or route.view_name in _FREE or _is_from_staff(request):
        return None
    if route.view_name == "copies:file":
        return Share.FILES
    if route.view_name in _BULK or preferred_syntax(request):
        return Share.BULK
    return Share.PAGES


def address_of(request: HttpRequest) -> str:
    """Behind a proxy, the address that the proxy added. The client may have written those before it."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.PUBLIC_URL else ""
    return forwarded.rpartition(",")[2].strip()


def _is_from_staff(request: HttpRequest) -> bool:
    if not (key := request.COOKIES.get(settings.SESSION_COOKIE_NAME)):
        return False
    # As at the start of a request, which renews a connection that was lost.
    db.close_old_connections()
    request.session = SessionStore(key)
    try:
        return get_user(request).is_authenticated
    except db.Error:
        # The page will say what is wrong.
        return False
