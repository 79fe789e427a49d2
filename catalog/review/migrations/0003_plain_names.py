from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("review", "0002_ended_reviews")]

    operations = [
        migrations.RemoveConstraint("submission", "one_active_submission"),
        migrations.RenameField("submission", "anchor", "main_resource"),
        migrations.AddConstraint(
            "submission",
            models.UniqueConstraint(
                condition=models.Q(("state", "closed"), _negated=True),
                fields=("main_resource",),
                name="one_active_submission",
            ),
        ),
    ]
