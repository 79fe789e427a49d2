"""Earlier releases could leave a copy public under a withdrawn edition, or an edition under a withdrawn Work."""

from django.db import migrations
from django.db.models import F, Q


def withdraw_the_stranded(apps, schema_editor):
    resources = apps.get_model("records", "Resource").objects.using(schema_editor.connection.alias)
    Event = apps.get_model("records", "Event")
    hidden_parent = (
        Q(published__parent__published=None)
        | Q(published__parent__withdrawn=True)
        | Q(published__parent__deleted_at__isnull=False)
    )
    for level in ("instance", "item"):
        public = resources.filter(level=level, published__isnull=False, withdrawn=False, deleted_at=None)
        for number in list(public.filter(hidden_parent).values_list("pk", flat=True)):
            resources.filter(pk=number).update(withdrawn=True, version=F("version") + 1)
            Event.objects.using(resources.db).create(resource_id=number, action="withdrawn")
            # The server then brings up to date all that is derived from it.
            apps.get_model("records", "Outdated").objects.using(resources.db).get_or_create(resource_id=number)


class Migration(migrations.Migration):
    dependencies = [("records", "0006_event_message")]
    operations = [migrations.RunPython(withdraw_the_stranded, migrations.RunPython.noop)]
