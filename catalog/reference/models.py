"""What outside sources say of composers' works. Titles are read as they are loaded, so that asking is quick."""

from django.db import models
from django.utils import timezone


class Source(models.TextChoices):
    """Each is stored with the values that come from it, and so is never translated."""

    OPEN_OPUS = "Open Opus"
    AUTHORITIES = "Authority records"


class Composer(models.Model):
    """A person, as one source names them."""

    source = models.CharField(max_length=40, choices=Source)
    heading = models.CharField(max_length=300)
    # The two keys of the surname: see `music.names.Heading.keys`. They are often the same.
    key = models.CharField(max_length=300, db_index=True)
    other_key = models.CharField(max_length=300, db_index=True)
    loaded_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["source", "heading"], name="reference_composer_once")]

    def __str__(self) -> str:
        return self.heading


class Work(models.Model):
    composer = models.ForeignKey(Composer, models.CASCADE, related_name="works")
    # That of its authority record, by which a later copy of the record replaces it. Open Opus has none.
    identifier = models.CharField(max_length=300, blank=True, db_index=True)
    # A KnownWork: see `facts`.
    facts = models.JSONField()

    def __str__(self) -> str:
        return self.identifier or str(self.pk)
