"""The answer to a request for which the share had no room."""

from contextvars import ContextVar

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _

from catalog.site.logs import Responder

RETRY_SECONDS = 10
# True in the thread that answers such requests.
turned_away = ContextVar("turned_away", default=False)


def busy_page(respond: Responder) -> Responder:
    """It comes after the middleware that chooses the language, and before any that reads the database."""

    def unless_turned_away(request: HttpRequest) -> HttpResponseBase:
        if not turned_away.get():
            return respond(request)
        reason = _("Many people are using the catalogue just now. Please try again in a few seconds.")
        response = HttpResponse(status=429, headers={"Retry-After": str(RETRY_SECONDS)})
        if "text/html" in request.headers.get("Accept", "") and "HX-Request" not in request.headers:
            response.content = render_to_string("429.html", {"reason": reason})
        else:
            response.content = reason
            response["Content-Type"] = "text/plain; charset=utf-8"
        add_never_cache_headers(response)
        return response

    return unless_turned_away
