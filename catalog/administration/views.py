"""The library, its accounts and its vocabularies."""

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from catalog.accounts.access import StaffRequest, administrators_only
from catalog.accounts.forms import AccountForm
from catalog.accounts.models import User
from catalog.administration.forms import BaseChangeForm
from catalog.administration.library_forms import LibrarySettingsForm
from catalog.administration.setup import SetupForm, proposed_base_url, require_token
from catalog.reference.jobs import DownloadWorks
from catalog.reference.models import Source
from catalog.reference.status import status_of
from catalog.schema.models import Library
from vocab_cache.contact import contact, save_contact
from vocab_cache.jobs import DownloadVocabularies
from vocab_cache.status import vocabulary_status


def form_page(request: HttpRequest, form: BaseForm, heading: str, introduction: str = "") -> HttpResponse:
    return render(request, "administration/form.html", {"form": form, "heading": heading, "introduction": introduction})


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    require_token(token)
    form = SetupForm(request.POST or None, initial={"base_url": proposed_base_url(request), "contact": contact()})
    if form.is_valid():
        login(request, form.complete(token), "django.contrib.auth.backends.ModelBackend")
        return redirect("editor:home")
    return render(request, "administration/setup.html", {"form": form})


@administrators_only
def library(request: HttpRequest) -> HttpResponse:
    form = LibrarySettingsForm(request.POST or None, instance=Library.current(), initial={"contact": contact()})
    if form.is_valid():
        save_contact(form.cleaned_data.pop("contact"))
        Library.objects.update(**form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect("administration:library")
    return render(request, "administration/library.html", {"form": form})


@administrators_only
def change_base(request: HttpRequest) -> HttpResponse:
    form = BaseChangeForm(request.POST or None, initial={"base_url": proposed_base_url(request)})
    if form.is_valid():
        Library.objects.update(base_url=form.cleaned_data["base_url"])
        messages.success(request, _("The base is changed. Reload your triple store from a new export."))
        return redirect("administration:library")
    introduction = _("Each record keeps its identifier, the last part of its URI: works/w1 stays works/w1.")
    return form_page(request, form, _("Change the base of the URIs"), introduction)


@administrators_only
def accounts(request: HttpRequest) -> HttpResponse:
    return render(request, "administration/accounts.html", {"accounts": User.objects.all()})


@administrators_only
def account(request: StaffRequest, number: int | None = None) -> HttpResponse:
    user = get_object_or_404(User, pk=number) if number else User()
    heading = str(user) or _("New account")
    form = AccountForm(request.POST or None, instance=user)
    if form.is_valid():
        if form.save() == request.user:
            update_session_auth_hash(request, user)
        messages.success(request, _("Saved."))
        return redirect("administration:accounts")
    return form_page(request, form, heading)


@administrators_only
def vocabularies(request: StaffRequest) -> HttpResponse:
    if request.method == "POST":
        kind = DownloadWorks if "works" in request.POST else DownloadVocabularies
        kind.enqueue_once(request.user)
        return redirect("administration:vocabularies")
    context = {
        "job": DownloadVocabularies.latest(),
        "status": vocabulary_status,
        "offline": settings.OFFLINE,
        "works_job": DownloadWorks.latest(),
        "sources": [status_of(source) for source in Source],
    }
    return render(request, "administration/vocabularies.html", context)
