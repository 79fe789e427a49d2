"""The panel beside the form, which follows the typing."""

from collections import defaultdict
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from catalog.accounts.access import StaffRequest
from catalog.editor.context import EditorContext
from catalog.exporting.export import export_resources, marc_text, nodes_of, outgoing_records
from catalog.formats.bibframe.picture import lay_out
from catalog.formats.describing import in_each_style
from catalog.records.display import card_of
from catalog.records.warnings import problems_of
from catalog.review.absence import follows_the_record
from catalog.schema.checks import Severity
from catalog.schema.models import Library
from catalog.schema.profile import FieldSpec, Profile


def preview_context(editor: EditorContext, view: str) -> dict[str, Any]:
    library = Library.current()
    resources, profile = editor.record.resources, library.profile
    context: dict[str, Any] = {"editor": editor, "notes": _to_check(editor, profile)}
    if view == "turtle":
        return context | {"turtle": export_resources(resources, "turtle", drafts=True).decode()}
    if view == "marc":
        return context | {"marc": marc_text(resources)}
    if view == "isbd":
        [record] = outgoing_records([editor.record.main_resource], profile, drafts=True)
        return context | {"descriptions": in_each_style(record)}
    if view == "graph":
        return context | {"picture": lay_out(nodes_of(resources, library, drafts=True))}
    return context | {"card": card_of(resources, profile)}


def _to_check(editor: EditorContext, profile: Profile) -> list[tuple[str, FieldSpec | None, list[str]]]:
    """Each field once, with its address and all that is said of it."""
    urls = {resource.path: editor.url_of(resource) for resource in editor.record.resources}
    said = defaultdict(list)
    for problem in problems_of(editor.record, profile):
        if problem.severity != Severity.HINT:
            said[f"{urls[problem.path]}#field-{problem.key}", problem.key].append(problem.message)
    for url, spec, comment in editor.comments:
        said[url, spec.key].append(f"{comment.author}: {comment.text}")
    return [(url, profile.fields.get(key), messages) for (url, key), messages in said.items()]


def preview(request: StaffRequest, identifier: str) -> HttpResponse:
    context = preview_context(EditorContext.of(request, identifier), request.GET.get("view", "card"))
    return render(request, "editor/preview_update.html", context)


@follows_the_record
def graph(request: StaffRequest, identifier: str) -> HttpResponse:
    context = preview_context(EditorContext.of(request, identifier), "graph")
    return render(request, "editor/graph.html", context)
