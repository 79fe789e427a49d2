"""The kind of score that a title page describes."""

from collections.abc import Container

from catalog.editor.autosave import in_words
from catalog.music.forms import find_form
from catalog.music.medium import Performer, is_ensemble, is_vocal
from catalog.music.proposals import Kind, Name
from catalog.music.titles import Reading
from catalog.schema.description import Level
from catalog.schema.profile import Profile
from catalog.schema.worksheets import Worksheet, worksheet, worksheets

_BY_FORM = {
    "Methods": "method",
    **dict.fromkeys(("Operas", "Operettas", "Zarzuelas", "Musicals", "Ballets", "Incidental music"), "stage"),
}


def fitting_worksheet(reading: Reading) -> str:
    """A worksheet fills in performers and a genre where the page gave none, so a doubt means the general one."""
    form = find_form(reading.text(Kind.FORM) or "")
    performers = reading.values(Kind.PERFORMER, Performer)
    terms = [performer.term for performer in performers]
    if reading.arranged:
        return "arrangement"
    if form and form.name in _BY_FORM:
        return _BY_FORM[form.name]
    roles = {name.role for name in reading.values(Kind.NAME, Name)}
    if "compiler" in roles and "composer" not in roles:
        return "anthology"
    if any(is_vocal(term) and is_ensemble(term) for term in terms):
        return "choral"
    if any(map(is_vocal, terms)):
        return "song" if sum(map(is_vocal, terms)) == 1 and (not form or "song" in form.traits) else "general"
    if any(term.endswith(("orchestra", "band")) for term in terms):
        return "orchestral"
    if len(terms) == 1 and performers[0].count == 1 and not is_ensemble(terms[0]):
        return "solo"
    return "chamber" if terms or (form and form.genre == "Chamber music") else "general"


def worksheets_with_terms(profile: Profile) -> list[tuple[Worksheet, list[str]]]:
    """Each with the terms that it alone fills in, so that choosing it puts nothing into the record unseen."""
    return [(sheet, own_terms(sheet, profile)) for sheet in worksheets().values()]


def own_terms(sheet: Worksheet, profile: Profile, spoken_of: Container[str] = ()) -> list[str]:
    """Without those of the fields that are `spoken_of`."""
    terms = []
    for level in Level:
        usual = worksheet("general").starting_values(level, profile)
        for key, rows in sheet.starting_values(level, profile).items():
            if rows != usual.get(key) and key not in spoken_of:
                terms += in_words(profile[key], profile[key].filled(rows))
    return terms
