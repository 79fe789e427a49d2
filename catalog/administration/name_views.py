"""The library's names. A change here shows in published records at once, so it takes a supervisor."""

from django.conf import settings
from django.contrib import messages
from django.core.paginator import Paginator
from django.db.models import Q
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from catalog.accounts.access import StaffRequest, supervisors_only
from catalog.administration.name_forms import AgentForm
from catalog.database.deadlocks import atomic_with_retries
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.matching import linking
from catalog.records import identifiers
from catalog.records.agents import agent_for_heading, find_agents
from catalog.records.locks import NAMES
from catalog.records.models import Agent, MergeOrSplit
from catalog.records.people import Person
from catalog.search.staff_lookup import outside_headings

PAGE_SIZE, MOST_RECORDS = 100, 10
# Two requests for each is what LC's allowance lets us make in one go.
LINKED_AT_ONCE = 20


@supervisors_only
def names(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return redirect("administration:name", agent_for_heading(request.POST.get("uri", "")).pk)
    query = request.GET.get("q", "")[:200]
    page = Paginator(find_agents(query), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": page, "query": query, "headings": outside_headings(query)}
    return render(request, "administration/names.html", context)


@supervisors_only
def name(request: HttpRequest, number: int) -> HttpResponse:
    agent = get_object_or_404(Agent, pk=number)
    if agent.merged_into_id:
        messages.info(request, _("“%(name)s” has been merged into this name.") % {"name": agent})
        return redirect("administration:name", agent.merged_into_id)
    form = _saved_form(request.POST, number) if request.POST else AgentForm(None, agent)
    if form.is_valid():
        messages.success(request, _("Saved."))
        return redirect("administration:name", agent.pk)
    person = Person.of(agent)
    history = MergeOrSplit.objects.filter(Q(kept=agent.path) | Q(other=agent.path)).select_related(
        "author", "undone_by"
    )
    context = {
        "agent": agent,
        "form": form,
        "outside_uris": person.outside_uris(),
        "records": Paginator(person.named_in(public=False).order_by("title", "pk"), MOST_RECORDS).get_page(
            request.GET.get("page")
        ),
        "rows": MergeOrSplit.with_both(list(history.order_by("-pk"))),
    }
    return render(request, "administration/name.html", context)


@atomic_with_retries
def _saved_form(data: QueryDict, number: int) -> AgentForm:
    """What the form has checked must still be so when it saves."""
    lock_until_commit(NAMES)
    form = AgentForm(data, Agent.objects.get(pk=number))
    if form.is_valid():
        form.save()
    return form


@supervisors_only
def lc_candidates(request: HttpRequest, number: int) -> HttpResponse:
    """A page for one name, or its row in the batch."""
    agent, query = get_object_or_404(Agent.objects.live(), pk=number), request.GET.get("q", "")
    context = {"search": linking.search_lc(agent, query, live=True), "query": query, "offline": settings.OFFLINE}
    template = "lc_candidates" if "HX-Request" in request.headers else "link_name"
    return render(request, f"administration/{template}.html", context | {"asked": not settings.OFFLINE})


@supervisors_only
def link_names(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        linked = _link_chosen(request)
        if linked and "single" in request.POST:
            return redirect("administration:name", linked[0].pk)
        return redirect(request.get_full_path())
    query, asking = request.GET.get("q", "")[:200], "ask" in request.GET and not settings.OFFLINE
    page = Paginator(linking.unlinked(query), LINKED_AT_ONCE).get_page(request.GET.get("page"))
    searches = [linking.search_lc(agent, live=False) for agent in page]
    context = {"page": page, "query": query, "searches": searches, "asking": asking, "offline": settings.OFFLINE}
    return render(request, "administration/link_names.html", context)


def _link_chosen(request: StaffRequest) -> list[Agent]:
    """One that is refused does not hold up the others."""
    chosen = {identifiers.parse(key)[1]: str(uri) for key, uri in request.POST.items() if uri and key.startswith("a")}
    linked, take_heading = [], "take_heading" in request.POST
    for agent in Agent.objects.filter(pk__in=list(chosen), retired=False):
        try:
            linked.append(linking.link(agent, chosen[agent.pk], request.user, take_heading=take_heading))
        except PartbookError as error:
            messages.error(request, f"{agent}: {error}")
    said = ngettext("%(count)s name is linked.", "%(count)s names are linked.", len(linked))
    messages.add_message(request, messages.SUCCESS if linked else messages.WARNING, said % {"count": len(linked)})
    return linked
