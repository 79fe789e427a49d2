from django.db import migrations
from django.utils import timezone

LANE = "import"


def kind_of_step(run):
    """Of the step that it is in, or in which it stopped."""
    if run.undone_at:
        return "undo import"
    if not run.upload:
        return "import command"
    if run.state == "running" or run.started_at:
        return "import"
    return "read file"


def make_jobs(apps, schema_editor):
    """An unfinished step carries on as a job, and one that failed keeps its cause there."""
    database = schema_editor.connection.alias
    imports = apps.get_model("exchange", "Import").objects.using(database).defer("report")
    jobs = apps.get_model("jobs", "Job").objects.using(database)
    for run in imports.filter(state__in=["checking", "running", "undoing", "failed"]).order_by("pk"):
        has_failed = run.state == "failed"
        jobs.create(
            kind=kind_of_step(run),
            lane=LANE,
            subject=f"import {run.pk}",
            arguments={"name": run.name},
            author_id=run.undone_by_id or run.author_id,
            language=run.language,
            state="failed" if has_failed else "waiting",
            error=run.failure if has_failed else "",
            created_at=run.undone_at or run.created_at,
            finished_at=timezone.now() if has_failed else None,
        )


class Migration(migrations.Migration):
    dependencies = [("exchange", "0005_plain_names"), ("jobs", "0001_jobs")]

    operations = [
        migrations.RunPython(make_jobs),
        migrations.RemoveField("import", "failure"),
        migrations.RemoveField("import", "language"),
        migrations.RemoveField("import", "percent"),
    ]
