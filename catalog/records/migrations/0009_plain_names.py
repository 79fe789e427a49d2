from django.db import migrations


class Migration(migrations.Migration):
    dependencies = [("records", "0008_performers_in_boxes")]

    operations = [
        migrations.RenameModel("Regrouping", "MergeOrSplit"),
        migrations.RenameField("event", "regrouping", "merge_or_split"),
    ]
