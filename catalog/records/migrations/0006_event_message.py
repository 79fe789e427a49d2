from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("records", "0005_words")]
    operations = [migrations.AddField("event", "message", models.TextField(blank=True, db_default=""))]
