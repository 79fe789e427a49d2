"""The page that starts a record from its title page."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import StaffRequest
from catalog.editor.assist.known_names import ask_for_name
from catalog.editor.assist.making import Making
from catalog.editor.assist.new_record import NewRecord
from catalog.editor.assist.uploads import packed, read_upload, refusal_in_words
from catalog.editor.assist.worksheet_choice import worksheets_with_terms
from catalog.editor.views.changing import form_token
from catalog.music.page.reader import LONGEST_PAGE
from catalog.music.score_files import MOST_MEGABYTES, Refusal
from catalog.records import starting
from catalog.records.models import Resource
from catalog.schema.description import Level
from catalog.schema.models import current_profile


def start(request: StaffRequest) -> HttpResponse:
    new_record = NewRecord(request.POST, current_profile())
    if request.method != "POST" or new_record.is_too_long:
        context = {
            "worksheets": worksheets_with_terms(new_record.profile),
            "new_record": new_record,
            "longest": LONGEST_PAGE,
        }
        context |= {"most_megabytes": MOST_MEGABYTES, "too_large": refusal_in_words(Refusal.TOO_LARGE)}
        return render(request, "editor/start.html", context)
    ours = Resource.objects.live().filter(level=Level.WORK).named(request.POST.get("work", "")).first()
    sheet, token = request.POST.get("worksheet", ""), form_token(request)
    making = Making(new_record, request.user, token, ours, sheet)
    added = starting.once(token, making.music_only if "music_only" in request.POST and not ours else making.edition)
    for warning in making.warnings():
        messages.warning(request, warning)
    return redirect("editor:edit", (added if making.known_work else added.parent or added).identifier)


@require_POST
def reading(request: HttpRequest) -> HttpResponse:
    """A page that the browser kept asks with `kept`. If it has started its record since, there is nothing to show."""
    if "kept" in request.POST and Resource.objects.filter(start_token=form_token(request)).exists():
        return HttpResponse(status=204)
    context = {"new_record": NewRecord(request.POST, current_profile()), "longest": LONGEST_PAGE}
    return render(request, "editor/assist/reading.html", context)


@require_POST
def outside_name(request: HttpRequest) -> HttpResponse:
    """Apart from the reading, which must not wait for another service. It answers with the link, if there is one."""
    found = ask_for_name(request.POST.get("name", ""))
    return HttpResponse(found.uri if found else "", content_type="text/plain")


@require_POST
def score_file(request: HttpRequest) -> HttpResponse:
    score = read_upload(request.FILES.get("file"))
    return render(request, "editor/assist/score_file.html", {"score": score, "packed": packed(score)})
