from django.db import migrations, models


def to_languages(apps, schema_editor):
    terms = apps.get_model("vocab_cache", "Term").objects.using(schema_editor.connection.alias)
    for number, label, note in list(terms.exclude(label_el="", note_el="").values_list("pk", "label_el", "note_el")):
        terms.filter(pk=number).update(labels={"el": label} if label else {}, notes={"el": note} if note else {})


def to_columns(apps, schema_editor):
    terms = apps.get_model("vocab_cache", "Term").objects.using(schema_editor.connection.alias)
    for number, labels, notes in list(terms.values_list("pk", "labels", "notes")):
        if labels or notes:
            terms.filter(pk=number).update(label_el=labels.get("el", ""), note_el=notes.get("el", ""))


class Migration(migrations.Migration):
    dependencies = [("vocab_cache", "0002_unfinished_replies_and_contact")]

    operations = [
        migrations.AddField(model_name="term", name="labels", field=models.JSONField(blank=True, default=dict)),
        migrations.AddField(model_name="term", name="notes", field=models.JSONField(blank=True, default=dict)),
        migrations.RunPython(to_languages, to_columns),
        migrations.RemoveField(model_name="term", name="label_el"),
        migrations.RemoveField(model_name="term", name="note_el"),
    ]
