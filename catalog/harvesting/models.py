from django.db import models

from catalog.records.models import Resource


class Repository(models.Model):
    """The one row that the first harvester's request makes. Until then, changes need no following."""

    # What served records depend on that can change while no record does.
    basis = models.TextField(blank=True)
    linked_terms = models.JSONField(default=dict)
    # Every record has had its first stamp, so a harvester may have seen the list.
    is_open = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.basis


class Datestamp(models.Model):
    """When what is served of a record last changed. It outlives the record, to tell of its deletion."""

    main_resource = models.OneToOneField(Resource, models.PROTECT, primary_key=True, related_name="+")
    # Empty once the record is no longer served.
    digest = models.CharField(max_length=32, blank=True)
    changed_at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return f"{self.main_resource_id} at {self.changed_at}"


class Mention(models.Model):
    """The Work, a copy or a linked record that a stamped record spoke of, which a later revision may not."""

    main_resource = models.BigIntegerField(db_index=True)
    number = models.BigIntegerField(db_index=True)

    def __str__(self) -> str:
        return f"{self.main_resource} → {self.number}"
