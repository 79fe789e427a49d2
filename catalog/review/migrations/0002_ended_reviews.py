"""Puts the messages of earlier returns into the history, and ends the reviews that have nothing left to decide."""

from datetime import timedelta

from django.db import migrations
from django.db.models import Exists, OuterRef, Q


def copy_messages(apps, schema_editor):
    database = schema_editor.connection.alias
    returns = apps.get_model("records", "Event").objects.using(database).filter(action="returned")
    for submission in apps.get_model("review", "Submission").objects.using(database).exclude(reply=""):
        anchor = submission.anchor
        in_record = Q(resource__in=[anchor.pk, anchor.parent_id or 0]) | Q(resource__parent=anchor)
        # The event was noted just before the decision, or before an approval that has since taken its place.
        during = (submission.submitted_at, submission.decided_at + timedelta(seconds=1))
        numbers = returns.filter(in_record, created_at__range=during).values_list("pk", flat=True)
        returns.filter(pk__in=list(numbers), message="").update(message=submission.reply)


def end_reviews(apps, schema_editor):
    database = schema_editor.connection.alias
    submissions = apps.get_model("review", "Submission").objects.using(database)
    live = apps.get_model("records", "Resource").objects.using(database).filter(deleted_at=None)
    below = live.filter(parent=OuterRef("anchor"))
    active = submissions.exclude(state="closed").filter(anchor__deleted_at=None)
    changed_copies = below.filter(level="item", has_draft=True)
    has_draft = Q(anchor__has_draft=True) | Q(anchor__parent__has_draft=True) | Q(Exists(changed_copies))
    over = set(active.values_list("pk", flat=True)) - set(active.filter(has_draft).values_list("pk", flat=True))
    over.update(active.filter(Exists(below), state="returned", anchor__level="work").values_list("pk", flat=True))
    submissions.filter(pk__in=over).update(state="closed")


class Migration(migrations.Migration):
    dependencies = [("review", "0001_initial"), ("records", "0006_event_message")]
    operations = [
        migrations.RunPython(copy_messages, migrations.RunPython.noop),
        migrations.RunPython(end_reviews, migrations.RunPython.noop),
    ]
