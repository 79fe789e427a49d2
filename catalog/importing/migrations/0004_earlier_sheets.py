"""The rows that earlier releases imported get their clues, and their sheets' matchings are remembered."""

import base64
import hashlib
import json

from django.db import migrations

from catalog.music.text import fold

AT_ONCE = 500


def note_earlier_sheets(apps, schema_editor):
    database = schema_editor.connection.alias if schema_editor else "default"
    sources = apps.get_model("exchange", "SourceRecord").objects.using(database)
    runs = apps.get_model("exchange", "Import").objects.using(database)
    columns, last = {}, 0
    while batch := list(sources.filter(format="spreadsheet", pk__gt=last).order_by("pk")[:AT_ONCE]):
        for source in batch:
            rows = json.loads(base64.b64decode(source.text) if source.is_base64 else source.text)
            cells = [cell for row in rows for cell in row]
            source.clue = clue_of(cells)
            columns.setdefault(source.run_id, {}).update(dict.fromkeys((header, key) for header, key, _text in cells))
        sources.bulk_update(batch, ["clue"])
        last = batch[-1].pk
    # Only an upload has columns that a person chose. One that is not finished still needs them as they are.
    for run in runs.filter(columns__isnull=False, upload=""):
        if pairs := columns.get(run.pk):
            run.headers = [header for header, _key in pairs]
            run.columns = [key for _header, key in pairs]
            run.save(update_fields=["headers", "columns"])


def clue_of(cells):
    titles = [text for _header, key, text in cells if key == "instance.main_title.text"]
    titles += [text for _header, key, text in cells if key.endswith("_title.text")]
    if not (titles and fold(titles[0])):
        return ""
    return hashlib.sha256(fold(titles[0]).encode(errors="replace")).hexdigest()[:32]


class Migration(migrations.Migration):
    dependencies = [("exchange", "0003_recognition")]

    operations = [migrations.RunPython(note_earlier_sheets, migrations.RunPython.noop)]
