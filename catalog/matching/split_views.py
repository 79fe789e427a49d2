from hashlib import sha256

from django.http import HttpResponse
from django.shortcuts import redirect, render

from catalog.accounts.access import StaffRequest, supervisors_only
from catalog.errors import PartbookError
from catalog.matching import deciding
from catalog.matching.apart import Thing
from catalog.matching.views import live_thing
from catalog.records import identifiers
from catalog.records.merges.splitting import UNDIVIDED, Division
from catalog.records.models import Agent, MergeOrSplit, Reference, Resource
from catalog.records.people import Person
from catalog.records.resolving import in_users_language, with_current_names, with_link_labels
from catalog.records.revisions import Overtaken
from catalog.schema.models import current_profile
from catalog.schema.performer_wording import media_text
from catalog.schema.wording import row_text, with_origin


@supervisors_only
def split(request: StaffRequest, identifier: str) -> HttpResponse:
    thing, error = live_thing(identifier), ""
    if request.method == "POST":
        try:
            done = deciding.split_once(thing, _digest_of_form(request), lambda: _split(request, thing))
            return redirect("matching:merge_or_split", done.pk)
        except Overtaken:
            raise
        except PartbookError as refusal:
            # Shown with what was ticked, which may have taken long.
            error = str(refusal)
    context = {"thing": thing, "error": error, "posted": request.POST, "ticked": request.POST.getlist("going")}
    if isinstance(thing, Agent):
        records = Person.of(thing).named_in(public=False).order_by("title", "pk")
        return render(
            request,
            "matching/split_name.html",
            context | {"records": records, "variants": request.POST.getlist("variant")},
        )
    linking = Reference.objects.filter(uri=thing.path, published=False).values("source")
    others = Resource.objects.live().order_by("pk")
    related = {"children": others.filter(parent=thing), "linking": others.filter(pk__in=linking)}
    return render(request, "matching/split.html", context | related | {"rows": _rows(thing)})


def _rows(resource: Resource) -> list[dict[str, object]]:
    [shown] = in_users_language(with_link_labels(with_current_names([resource.draft], same_uris=True)))
    lines: list[dict[str, object]] = []
    for spec in current_profile().at(resource.level):
        rows = shown.rows(spec.key)
        texts = {at: with_origin(row_text(spec, row), [row]) for at, row in enumerate(rows) if spec.filled([row])}
        if spec.key == UNDIVIDED and texts:
            texts = {0: with_origin(media_text(rows), rows)}
        # A number names one thing, so it is not given to both unless someone says so.
        stays = spec.section == "numbers"
        for at, text in texts.items():
            lines.append({"name": f"{spec.key}.{at}", "field": spec.name, "text": text, "stays": stays})
    return lines


def _digest_of_form(request: StaffRequest) -> str:
    answers = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    return sha256(repr(answers).encode()).hexdigest()


def _split(request: StaffRequest, thing: Thing) -> MergeOrSplit:
    if isinstance(thing, Agent):
        return _split_name(request, thing)
    return _split_record(request, thing)


def _split_record(request: StaffRequest, resource: Resource) -> MergeOrSplit:
    if request.POST.get("version") != str(resource.version):
        raise Overtaken
    places = [(key, at) for key, rows in resource.draft.values.items() for at in range(len(rows))]
    staying, going = (
        [(key, at) for key, at in places if request.POST.get(f"{key}.{at}") == choice] for choice in ("stays", "goes")
    )
    division = Division(_numbers(request, "going"), _numbers(request, "linking"), staying, going)
    return deciding.split(resource, division, request.user)


def _split_name(request: StaffRequest, agent: Agent) -> MergeOrSplit:
    name, variants = request.POST.get("name", ""), request.POST.getlist("variant")
    return deciding.split_name(agent, name, _numbers(request, "going"), variants, request.user)


def _numbers(request: StaffRequest, name: str) -> set[int]:
    return {identifiers.parse(text)[1] for text in request.POST.getlist(name)} - {0}
