from django.db import migrations
from django.utils import timezone


def make_job(apps, schema_editor):
    """What the last download left undone stays on show. It is not started again unasked."""
    database = schema_editor.connection.alias
    run = apps.get_model("vocab_cache", "SyncRun").objects.using(database).last()
    if run is None or (run.done == run.total and not run.failures):
        return
    apps.get_model("jobs", "Job").objects.using(database).create(
        kind="vocabularies",
        lane="vocabularies",
        result={"done": run.done, "total": run.total, "failures": run.failures},
        state="cancelled" if run.done < run.total else "failed",
        created_at=run.started_at,
        finished_at=timezone.now(),
    )


class Migration(migrations.Migration):
    dependencies = [("vocab_cache", "0003_labels_by_language"), ("jobs", "0001_jobs")]

    operations = [migrations.RunPython(make_job), migrations.DeleteModel("SyncRun")]
