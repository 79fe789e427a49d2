"""A pile of gifts."""

from django.core.paginator import Paginator
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from catalog.accounts.access import StaffRequest
from catalog.editor.views.changing import form_token
from catalog.title_pages import piles as sorting
from catalog.title_pages import receiving
from catalog.title_pages.jobs import SortPile
from catalog.title_pages.models import Pile, TitlePage

_PAGE_SIZE = 25


def piles(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        unused = Pile.objects.filter(author=request.user, pages=None).first()
        return redirect(unused or Pile.objects.create(author=request.user))
    counted = Pile.objects.annotate(size=Count("pages"), left=Count("pages", filter=Q(pages__resource=None)))
    listed = counted.filter(size__gt=0).select_related("author").order_by("-pk")
    page = Paginator(listed, _PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "title_pages/piles.html", {"page": page})


def pile(request: HttpRequest, number: int) -> HttpResponse:
    return render(request, "title_pages/pile.html", _context(number) | {"most": receiving.MOST_IN_A_PILE})


def gifts(request: HttpRequest, number: int) -> HttpResponse:
    context = _context(number)
    if context["state"] == request.GET.get("shown"):
        # Drawing it again could lose a click.
        return HttpResponse(status=204)
    return render(request, "title_pages/gifts.html", context)


@require_POST
def add_gift(request: StaffRequest, number: int) -> HttpResponse:
    """One score in each request, so that no pile is too large to send, and a broken line loses only one."""
    pile = get_object_or_404(Pile, pk=number)
    if file := request.FILES.get("picture"):
        receiving.add_picture(pile, file, request.user, form_token(request))
    else:
        receiving.add_barcode(pile, request.POST.get("barcode", ""), request.user, form_token(request))
    return HttpResponse(status=204)


@require_POST
def take(request: StaffRequest, number: int) -> HttpResponse:
    sorting.take(get_object_or_404(TitlePage, pk=number), request.user)
    return HttpResponse(status=204, headers={"HX-Trigger": "gifts-changed"})


def _context(number: int) -> dict[str, object]:
    pile = get_object_or_404(Pile, pk=number)
    waiting = pile.pages.filter(is_waiting=True).count()
    job = SortPile.job_for(number) if waiting else None
    heaps = sorting.heaps_of(pile)
    pages = [page for heap in heaps for page in heap.pages]
    made = sum(page.resource_id is not None for page in pages)
    state = f"{len(pages)}-{made}-{waiting}-{job.state if job else ''}"
    return {"pile": pile, "heaps": heaps, "waiting": waiting, "job": job, "state": state}
