from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("records", "0011_no_word_index"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="resource",
            index=models.Index(fields=["parent", "id"], name="children_in_order"),
        ),
    ]
