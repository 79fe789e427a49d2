"""Up to 0.3.0, a performer's remark held a chorus's voicing, and any doubling or alternative after the first."""

import re

from django.db import migrations

from catalog.music.voicings import read_choral_note
from vocab_cache.shipped import shipped_terms

_FURTHER = re.compile(r"(?:^|[; ]+)([+/]) ([^+/;]+?)(?=[; ]+[+/] |;|$)")
_PARTS = {"+": "doubling", "/": "alternative"}


def boxed(rows):
    terms = {term.label: term for term in shipped_terms("medium")}
    found = []
    for row in rows:
        row, further = dict(row), []

        def take_further(match):
            part = _PARTS[match[1]]
            # Without a first one in its box, the sign is the cataloguer's own.
            if part not in row:
                return match[0]
            term = terms.get(match[2])
            details = {"uri": term.uri, "type": term.type} if term else {}
            further.append({part: {"label": match[2], **{name: text for name, text in details.items() if text}}})
            return ""

        remarks = _FURTHER.sub(take_further, row.get("note", "")).split("; ")
        remarks = [remark for remark in remarks if not _take_choral_note(row, remark)]
        row.pop("note", None)
        if note := "; ".join(filter(None, remarks)):
            row["note"] = note
        found += [row, *further]
    return found


def _take_choral_note(row, remark):
    voicing, unaccompanied = read_choral_note(remark)
    if voicing and ("voicing" in row or row.get("medium", {}).get("type") not in ("chorus", "ensemble")):
        return False
    if voicing:
        row["voicing"] = voicing
    if unaccompanied:
        row["unaccompanied"] = "yes"
    return bool(voicing or unaccompanied)


def move_remarks(apps, schema_editor):
    database = schema_editor.connection.alias
    revisions = apps.get_model("records", "Revision").objects.using(database)
    references = apps.get_model("records", "Reference").objects.using(database)
    changed = {}
    for number, values in revisions.filter(resource__level="work").values_list("pk", "values").iterator():
        rows = values.get("performers", [])
        if any("note" in row for row in rows) and boxed(rows) != rows:
            changed[number] = values | {"performers": boxed(rows)}
    for number, values in changed.items():
        revisions.filter(pk=number).update(values=values)
        resource = revisions.get(pk=number).resource
        uris = {row[part].get("uri") for row in values["performers"] for part in _PARTS.values() if part in row}
        for published, current in ((False, resource.working_id), (True, resource.published_id)):
            for uri in filter(None, uris if current == number else ()):
                references.get_or_create(source=resource, published=published, key="performers", relation="", uri=uri)


class Migration(migrations.Migration):
    dependencies = [("records", "0007_follow_parents")]

    operations = [migrations.RunPython(move_remarks, migrations.RunPython.noop)]
