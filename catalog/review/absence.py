"""A link to a record that is in the bin, or has been merged, leads to where the record is now."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from catalog.records.models import Resource
from catalog.records.saving import refusal_to_change

View = Callable[..., HttpResponse]


def follows_the_record(view: View) -> View:
    """For a view that takes an `identifier`, and finds only what is live."""

    @wraps(view)
    def following(request: HttpRequest, identifier: str, **more: Any) -> HttpResponse:
        try:
            return view(request, identifier, **more)
        except Http404:
            gone = Resource.objects.named(identifier).exclude(deleted_at=None).first()
            if gone is None:
                raise
        if "HX-Request" in request.headers:
            raise refusal_to_change(gone)
        if request.method == "POST":
            messages.error(request, str(refusal_to_change(gone)))
        elif gone.merged_into:
            messages.info(request, _("%(id)s has been merged into this record.") % {"id": identifier})
        if gone.merged_into:
            return redirect("editor:edit", gone.merged_into.identifier)
        return redirect("editor:binned", gone.identifier)

    return following
