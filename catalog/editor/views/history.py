from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from catalog.accounts.access import StaffRequest
from catalog.editor.autosave import number
from catalog.editor.context import EditorContext
from catalog.matching.apart import check_move
from catalog.records.comparing import compare
from catalog.records.history import history_of
from catalog.records.saving import restore_revision
from catalog.review.absence import follows_the_record
from catalog.schema.models import current_profile


@follows_the_record
def history(request: HttpRequest, identifier: str) -> HttpResponse:
    editor = EditorContext.of(request, identifier)
    entries = history_of(editor.resource, current_profile())
    last_but_one = next((entry.previous for entry in entries if entry.revision), None)
    return render(request, "editor/history.html", {"editor": editor, "entries": entries, "last_but_one": last_but_one})


@follows_the_record
def compare_revisions(request: HttpRequest, identifier: str) -> HttpResponse:
    editor = EditorContext.of(request, identifier)
    revisions = editor.resource.revisions.select_related("author")
    numbers = sorted(number(request.GET, name) for name in ("from", "to"))
    before = revisions.filter(pk=numbers[0]).first()
    # The newest revision may have given way to a later autosave since the history was shown.
    after = revisions.filter(pk=numbers[1]).first() or editor.resource.working
    comparisons = compare(editor.resource.describe(before), editor.resource.describe(after), current_profile())
    context = {
        "editor": editor,
        "before": before,
        "after": after,
        "changes": [one for one in comparisons if one.changed],
    }
    return render(request, "editor/compare.html", context)


@require_POST
@follows_the_record
def restore(request: StaffRequest, identifier: str, revision: int) -> HttpResponse:
    editor = EditorContext.of(request, identifier)
    chosen = get_object_or_404(editor.resource.revisions, pk=revision)
    check_move(editor.resource, chosen.parent)
    restore_revision(chosen, request.user)
    messages.success(request, _("That revision is now the draft. The one before it is still in the history."))
    return redirect(editor.url)
