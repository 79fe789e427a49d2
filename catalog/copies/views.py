from base64 import b64decode

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from catalog.accounts.access import StaffRequest
from catalog.copies import attaching, uploads
from catalog.copies.access import is_open
from catalog.copies.file_list import FileList
from catalog.copies.models import StoredFile
from catalog.editor.context import EditorContext
from catalog.errors import PartbookError
from catalog.records.file_access import Access
from catalog.schema.description import Level

# Opened on its own, a file with this policy can run nothing and is no part of our site.
INERT = "default-src 'none'; img-src 'self'; frame-ancestors 'none'; sandbox"
# Everything else is downloaded, since a PDF may hold scripts.
_SHOWN = ("image/jpeg", "image/png", "image/webp")


def files(request: StaffRequest, identifier: str) -> HttpResponse:
    editor = EditorContext.of(request, identifier)
    copy, record = editor.resource, editor.record
    if copy.level != Level.ITEM:
        raise Http404
    if request.method == "POST":
        _change(request, editor)
        return redirect("copies:files", identifier)
    context = {
        "editor": editor,
        "files": FileList(record, copy),
        "accesses": Access.choices,
        "most_megabytes": uploads.MOST_MEGABYTES,
        "longest_caption": attaching.LONGEST_CAPTION,
    }
    return render(request, "copies/files.html", context)


def _change(request: StaffRequest, editor: EditorContext) -> None:
    if path := request.POST.get("remove"):
        attaching.detach(editor.resource, path, request.user)
        messages.success(request, _("The file is taken off the draft. Readers lose it when the record is approved."))
    elif path := request.POST.get("change"):
        attaching.set_access(editor.resource, path, _access(request, None), request.user)
        messages.success(request, _("The change is in the draft. It takes effect when the record is approved."))
    else:
        _attach(request, editor)
        messages.success(
            request, _("The file is attached to the draft. It is not public until the record is approved.")
        )


def _attach(request: StaffRequest, editor: EditorContext) -> None:
    file = request.FILES.get("file")
    if "cover" in request.POST:
        kind, access, upload = "cover", _access(request, Access.ANYONE), uploads.read_cover(file)
    else:
        kind, access, upload = "scan", _access(request, Access.BY_CONDITIONS), uploads.read_scan(file)
    caption = request.POST.get("caption", "").strip() or str(file)
    attaching.attach(editor.resource, kind, upload, caption, access, request.user)


def _access(request: HttpRequest, usual: Access | None) -> Access:
    chosen = request.POST.get("access", usual)
    if chosen is None or chosen not in Access.values:
        raise PartbookError(_("Choose who may see the file."))
    return Access(chosen)


@login_not_required
@require_safe
def file(request: HttpRequest, number: int) -> HttpResponseBase:
    """A file that the reader may not see is answered as one that never was."""
    stored = get_object_or_404(StoredFile, pk=number, media_type__in=uploads.EXTENSIONS)
    if not (request.user.is_authenticated or is_open(stored.path)):
        raise Http404
    answer: HttpResponseBase
    if "small" in request.GET and stored.thumbnail:
        answer = HttpResponse(b64decode(stored.thumbnail), content_type=stored.media_type)
    else:
        answer = StreamingHttpResponse(stored.content(), content_type=stored.media_type)
        answer["Content-Length"] = stored.size
    name = f"f{stored.pk}.{uploads.EXTENSIONS[stored.media_type]}"
    answer["Content-Disposition"] = content_disposition_header(stored.media_type not in _SHOWN, name) or ""
    answer["Content-Security-Policy"] = INERT
    # A browser may keep it but must ask each time, so that a withdrawal takes effect at once.
    answer["Cache-Control"], answer["ETag"] = "private, no-cache", f'"{stored.digest}"'
    return get_conditional_response(request, etag=answer["ETag"]) or answer
