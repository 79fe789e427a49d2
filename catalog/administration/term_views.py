"""The library's own terms. A change here shows in published records at once, so it takes a supervisor."""

from django.contrib import messages
from django.core.paginator import Paginator
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from catalog.accounts.access import supervisors_only
from catalog.administration.forms import LinkedTermForm, NewTermForm, label_headings, list_choices
from catalog.administration.views import form_page
from catalog.errors import PartbookError
from catalog.music.text import fold
from catalog.records.indexing import reindex_users_of
from vocab_cache.local import add_local_term, edit_local_term, local_terms
from vocab_cache.models import LOCAL, Name

PAGE_SIZE = 100


@supervisors_only
def terms(request: HttpRequest) -> HttpResponse:
    query = request.GET.get("q", "")[:200]
    found = local_terms().order_by("is_shipped", "label")
    for word in fold(query).split()[:8]:
        found = found.filter(pk__in=Name.objects.filter(term__vocabulary=LOCAL, text__contains=word).values("term"))
    page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    lists, headings, rows = dict(list_choices()), label_headings(), []
    for term in page:
        labels = [(code, term.labels.get(code, "")) for code in headings]
        rows.append((term, labels, [lists[listing.list_key] for listing in term.listings.all()]))
    context = {"page": page, "headings": headings.values(), "rows": rows, "query": query}
    return render(request, "administration/terms.html", context)


@supervisors_only
def term(request: HttpRequest, number: int | None = None) -> HttpResponse:
    known = get_object_or_404(local_terms(), pk=number) if number else None
    data = request.POST or None
    form = LinkedTermForm(data, initial=dict(vars(known))) if known else NewTermForm(data)
    if form.is_valid():
        try:
            with transaction.atomic():
                if known:
                    saved = edit_local_term(known, **form.cleaned_data)
                else:
                    saved = add_local_term(**form.cleaned_data, must_be_new=True)
                reindex_users_of(saved.uri)
        except PartbookError as error:
            form.add_error(None, str(error))
        else:
            messages.success(request, _("Saved."))
            return redirect("administration:terms")
    if known:
        return form_page(request, form, known.label, _("A change shows at once in every record, published ones too."))
    return form_page(request, form, _("New local term"))
