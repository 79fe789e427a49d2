"""Other libraries' records: starting from one, and seeing what became of one."""

from base64 import b64decode, b64encode
from uuid import UUID, uuid4

from django.contrib import messages
from django.core import signing
from django.db.models import F
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from catalog.accounts.access import StaffRequest
from catalog.errors import PartbookError
from catalog.formats.incoming import Incoming
from catalog.importing import copy_cataloguing
from catalog.importing.source_comparison import compare
from catalog.records.models import Resource
from catalog.records.record import Record
from catalog.records.starting import once
from catalog.schema.description import Level
from catalog.schema.models import Library
from catalog.schema.wording import byline_of, title_of
from catalog.search.staff_lookup import resources_with_words

_SALT = "copied record"


def copy_record(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        return _start_from_offer(request)
    number = request.GET.get("number", "").strip()
    try:
        wanted = copy_cataloguing.spellings(number) if number else []
    except PartbookError as error:
        return render(request, "importing/copy.html", {"number": number, "failure": str(error)})
    answers = [copy_cataloguing.search(server, wanted) for server in copy_cataloguing.servers() if wanted]
    context = {
        "number": number,
        "ours": {one for _kind, value in wanted for one in resources_with_words(Level.INSTANCE, value)[:5]},
        "answers": [(answer, list(map(_offer, answer.records))) for answer in answers],
    }
    return render(request, "importing/copy.html", context)


def source(request: HttpRequest, identifier: str) -> HttpResponse:
    record = Record.of(get_object_or_404(Resource.objects.live().named(identifier)))
    sources = list(
        record.main_resource.sources.select_related("run").order_by(F("run").desc(nulls_last=True), "position")
    )
    if not sources:
        raise Http404
    kept = next((one for one in sources if str(one.pk) == request.GET.get("source")), sources[0])
    context = {"record": record, "sources": sources, "kept": kept}
    return render(request, "importing/source.html", context | {"comparison": compare(record, kept, Library.current())})


def _offer(record: Incoming) -> dict[str, str]:
    """It carries the record itself, so that choosing it asks the server nothing more."""
    edition = record.instance or record.work
    return {
        "title": title_of(edition) or title_of(record.work),
        "name": byline_of(record.work),
        "details": " · ".join(filter(None, (byline_of(edition) if record.instance else "", edition.first("extent")))),
        "signed": signing.dumps([uuid4().hex, b64encode(record.source.data).decode()], salt=_SALT, compress=True),
    }


def _start_from_offer(request: StaffRequest) -> HttpResponse:
    try:
        token, data = signing.loads(request.POST.get("record", ""), salt=_SALT)
    except signing.BadSignature as error:
        raise PartbookError(_("That record is no longer on offer. Search for it again.")) from error
    started = once(UUID(token), lambda: copy_cataloguing.start_from(b64decode(data), request.user))
    messages.success(request, _("The record was copied as a draft. Check it against the score, and add our copy."))
    return redirect("editor:edit", started.identifier)
