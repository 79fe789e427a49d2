from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponsePermanentRedirect
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.cache import get_conditional_response
from django.views.decorators.gzip import gzip_page

from catalog.copies.views import INERT
from catalog.discovery.linked.documents import agent_rdf, record_rdf, term_rdf
from catalog.discovery.linked.negotiating import or_rdf
from catalog.discovery.pages import browsing
from catalog.discovery.pages.names import NamePage, name_page
from catalog.discovery.pages.records import RecordPage, incipits_of
from catalog.discovery.pages.terms import TermPage, term_page
from catalog.exporting.output_formats import FORMATS
from catalog.music.incipits import engrave
from catalog.music.text import clean
from catalog.records.models import Agent, Resource
from catalog.records.people import Person, person_for
from catalog.records.redirects import replacement_of
from catalog.schema.description import Level, Ref, fingerprint
from catalog.schema.models import current_profile

_TEMPLATES = {Level.WORK.value: "work", Level.INSTANCE.value: "edition", Level.ITEM.value: "copy"}


@login_not_required
@gzip_page
@or_rdf(record_rdf)
def record_page(request: HttpRequest, path: str) -> HttpResponse:
    """A draft is answered exactly as a record that never was."""
    resource = get_object_or_404(Resource.objects.select_related("published").exclude(published=None).named(path))
    if resource.path != path:
        raise Http404
    if not resource.is_public:
        return _moved(path) or render(request, "discovery/gone.html", status=410)
    record = RecordPage(resource, current_profile(), request.GET.get("page"))
    return render(request, f"discovery/pages/{_TEMPLATES[resource.level]}.html", {"record": record, "formats": FORMATS})


@login_not_required
@gzip_page
def incipit(request: HttpRequest, identifier: str, number: int) -> HttpResponse:
    """A picture of its own, since starting the engraver takes longer than a whole page may."""
    work = get_object_or_404(Resource.objects.public().select_related("published").named(identifier))
    rows = incipits_of(work.describe(work.published))[number - 1 : number] if number else []
    if not rows:
        raise Http404
    tag = f'"{fingerprint(rows)}"'
    if unchanged := get_conditional_response(request, etag=tag):
        return unchanged
    drawn = engrave(*map(rows[0].text, ("clef", "key_signature", "time_signature", "text")))
    if not drawn.svg:
        raise Http404
    headers = {"ETag": tag, "Cache-Control": "no-cache", "Content-Security-Policy": INERT}
    return HttpResponse(drawn.svg, "image/svg+xml", headers=headers)


@login_not_required
@gzip_page
@or_rdf(agent_rdf)
def agent_page(request: HttpRequest, number: str) -> HttpResponse:
    person = Person.of(get_object_or_404(Agent.objects.select_related("merged_into"), pk=number))
    page = name_page(person, request.GET.dict(), current_profile())
    # Even a redirect would tell of a name that only drafts have.
    return (page and _moved(f"agents/a{number}")) or _heading(request, page)


@login_not_required
@gzip_page
def outside_name_page(request: HttpRequest) -> HttpResponse:
    ref = _asked_for(request)
    person = person_for(ref) or Person("", ref.label, "")
    page = name_page(person, request.GET.dict(), current_profile())
    return redirect(f"/{person.uri}") if page and person.agent else _heading(request, page)


@login_not_required
@gzip_page
@or_rdf(term_rdf)
def any_term_page(request: HttpRequest, key: str = "") -> HttpResponse:
    ref = Ref("", f"terms/{key}") if key else _asked_for(request)
    return _heading(request, term_page(ref, request.GET.dict(), current_profile()), plain_heading=True)


@login_not_required
@gzip_page
def browse_page(request: HttpRequest, key: str) -> HttpResponse:
    if key not in browsing.LISTS:
        raise Http404
    query, profile = request.GET.dict(), current_profile()
    if key == "titles" and "title" in query:
        listings = browsing.works_titled(clean(query["title"]), query, profile)
        if not listings.shown:
            raise Http404
        return render(request, "discovery/pages/titled.html", {"listings": listings})
    stretch = browsing.browse(key, query, profile)
    context = {"list": browsing.LISTS[key], "alphabets": browsing.ALPHABETS, "stretch": stretch}
    return render(request, "discovery/pages/browse.html", context)


def _asked_for(request: HttpRequest) -> Ref:
    """A name or term that is not the library's own: by its outside URI, or else by its words."""
    uri, label = (clean(request.GET.get(name, "")) for name in ("uri", "label"))
    return Ref("", uri) if ":" in uri else Ref(label)


def _heading(request: HttpRequest, page: NamePage | TermPage | None, **more: bool) -> HttpResponse:
    if page is None:
        raise Http404
    return render(request, "discovery/pages/heading.html", {"subject": page, **more})


def _moved(path: str) -> HttpResponse | None:
    if replacement := replacement_of(path):
        # A browser would otherwise remember it for ever, though the merge can be undone.
        return HttpResponsePermanentRedirect(f"/{replacement}", headers={"Cache-Control": "no-cache"})
    return None
