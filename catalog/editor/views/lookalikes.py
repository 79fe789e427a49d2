"""The warning that we may have this music, edition or name already."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _

from catalog.accounts.access import StaffRequest
from catalog.database.deadlocks import atomic_with_retries
from catalog.editor.context import EditorContext, main_resource_for
from catalog.errors import PartbookError
from catalog.matching.deciding import keep_apart
from catalog.matching.lookalikes import is_settled, lock_for_answer, lookalikes_in, use_ours
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.redirects import replacement_of


def lookalikes(request: StaffRequest, identifier: str) -> HttpResponse:
    if request.method == "POST":
        return _answer(request, identifier)
    editor = EditorContext.of(request, identifier)
    found = lookalikes_in(editor.record)
    shown = " ".join(one.key + one.reason + one.detail for one in found)
    if shown == request.GET.get("shown", ""):
        # A screen reader would otherwise say it all again at every save.
        return HttpResponse(status=204)
    return render(request, "editor/lookalikes.html", {"editor": editor, "found": found, "shown": shown})


@atomic_with_retries
def _answer(request: StaffRequest, identifier: str) -> HttpResponse:
    """The first click of a double click may have merged the record away."""
    resource = get_object_or_404(Resource.objects.named(identifier))
    action, _colon, key = request.POST.get("decision", "").partition(":")
    lock_for_answer(key, main_resource_for(request, resource))
    editor = EditorContext.of(request, _today(resource))
    if not is_settled(action, key, editor.record):
        _apply(request, action, key, editor.record)
    address = reverse("editor:edit", args=[_today(editor.resource)])
    return redirect(f"{address}?edition={_today(editor.record.main_resource)}" if editor.query else address)


def _apply(request: StaffRequest, action: str, key: str, record: Record) -> None:
    chosen = next((one for one in lookalikes_in(record) if one.key == key), None)
    if chosen is None:
        raise PartbookError(_("This record changed after you opened it. Look at it again."))
    if action == "use":
        use_ours(chosen, record, request.user)
        messages.success(request, _("This record now uses “%(title)s”.") % {"title": chosen.ours.label})
    elif action == "apart":
        keep_apart(chosen.new, chosen.ours, request.user)
    else:
        chosen.queue()


def _today(resource: Resource) -> str:
    return (replacement_of(resource.path, public=False) or resource.path).partition("/")[2]
