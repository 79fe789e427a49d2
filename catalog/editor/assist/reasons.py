"""Why a value is proposed, in a plain sentence."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from catalog.music.catalogues import check_fit
from catalog.music.lexicon import lexicon
from catalog.music.proposals import Kind, Proposal, Reason
from catalog.music.standard_numbers import StandardNumber
from catalog.music.text import fold


def why(proposal: Proposal, value: str, composer: str = "") -> str:
    """`value` is the proposal's value as the cataloguer sees it."""
    blanks = {"words": proposal.words, "value": value, "language": _language_name(proposal.language)}
    if proposal.reason == Reason.KNOWN:
        return _("The page does not say this. It is known from “%(words)s”.") % blanks
    if proposal.kind == Kind.THEMATIC and (owners := check_fit(value, composer).owners):
        whose = "; ".join(dict.fromkeys(catalogue.composer for catalogue in owners))
        sentence = _("“%(words)s” is a number in a list of one composer's works. These letters stand for: %(whose)s.")
        return sentence % (blanks | {"whose": whose})
    sentence = _for_its_kind(proposal) or _for_its_reason(proposal, value)
    return sentence % blanks


def _for_its_kind(proposal: Proposal) -> str:
    if isinstance(proposal.value, StandardNumber):
        if proposal.value.valid:
            return _("Its check digit fits.")
        return _("Its check digit does not fit. Compare the number with the score.")
    if proposal.reason == Reason.POSITION:
        return {
            Kind.TITLE: _("These words name the music. They are kept as printed."),
            Kind.NAME: _("A name that stands by itself is usually the composer's."),
            Kind.PUBLISHER: _("This reads like the name of a publisher."),
            Kind.PLACE: _("A city at the foot of the page is usually the place of publication."),
            Kind.DATE: _("A year beside the publisher or the city is usually the date of publication."),
            Kind.PUBLISHER_NUMBER: _("A number after the publisher's name is usually that of its own list."),
            Kind.PLATE: _("Initials and figures on a line of their own are usually a plate number."),
            Kind.COUNTRY: _("“%(words)s” points to this country."),
        }.get(proposal.kind, _("These words stand where such a thing is usually printed."))
    return {
        Kind.OPUS: _("“%(words)s” is the work's place in the order of its composer's publications."),
        Kind.SERIAL: _("“%(words)s” counts it among the composer's pieces of this kind."),
        Kind.PART_NUMBER: _("“%(words)s” says which volume or part this is."),
        Kind.COPYRIGHT: _("A year after © or “copyright” is the copyright date, and not that of publication."),
        Kind.PLATE: _("“%(words)s” gives the number of the printing plates."),
        Kind.COUNTRY: _("“%(words)s” points to this country."),
        Kind.ORIGINAL_MEDIUM: _("Going by “%(words)s”, the music was first written for %(value)s."),
    }.get(proposal.kind, "")


def _for_its_reason(proposal: Proposal, value: str) -> str:
    if sentence := {
        Reason.NO_MODE: _("“%(words)s” does not say major or minor. Written like this, it is usually %(value)s."),
        Reason.SHORTHAND: _("“%(words)s” is shorthand, and includes %(value)s."),
        Reason.COMPANY: _("“%(words)s” has several meanings. The rest of the title points to %(value)s."),
        Reason.IMPLIED: _("This usually goes with “%(words)s”."),
        Reason.ROLE: _("“%(words)s” gives both the name and the role."),
    }.get(proposal.reason):
        return sentence
    if proposal.language in ("", "en") or fold(proposal.words) == fold(value):
        return _("The title page says “%(words)s”.")
    return _("“%(words)s” is %(language)s for %(value)s.")


def _language_name(code: str) -> str:
    return {
        "de": pgettext("“…” is German for …", "German"),
        "fr": pgettext("“…” is German for …", "French"),
        "it": pgettext("“…” is German for …", "Italian"),
        "es": pgettext("“…” is German for …", "Spanish"),
        "pt": pgettext("“…” is German for …", "Portuguese"),
        "el": pgettext("“…” is German for …", "Greek"),
        "ru": pgettext("“…” is German for …", "Russian"),
        "la": pgettext("“…” is German for …", "Latin"),
    }.get(code, lexicon().names.get(code, code))
