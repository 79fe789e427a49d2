from functools import cached_property
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from catalog.copies.models import StoredFile
from catalog.copies.uploads import Upload
from catalog.pictures.pages import PictureLine, PicturePage
from catalog.records.models import Resource

# No cover or scan has this type.
_MEDIA_TYPE = "application/octet-stream"
_SALT_BYTES = 16


class Pile(models.Model):
    """Scores that came together, and are sorted into what we have and what is new."""

    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return _("Pile %(number)d") % {"number": self.pk}

    def get_absolute_url(self) -> str:
        return reverse("title_pages:pile", args=[self.pk])


class TitlePage(models.Model):
    """What was photographed, scanned or typed of one score. It is for staff alone."""

    # It is also the `start_token` of the record that it makes.
    token = models.UUIDField(unique=True, default=uuid4)
    author = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    pile = models.ForeignKey(Pile, models.PROTECT, null=True, related_name="pages")
    # That of its file, or its barcode.
    name = models.CharField(max_length=150, blank=True)
    is_waiting = models.BooleanField(default=False)
    error = models.TextField(blank=True)

    # With a person's corrections.
    text = models.TextField(blank=True)
    # The ticks and answers of the check screen, as a query string.
    form = models.TextField(blank=True)
    # For lists: what it seems to be, and our edition or Work that it matches.
    title = models.TextField(blank=True)
    byline = models.TextField(blank=True)
    match = models.ForeignKey(Resource, models.PROTECT, null=True, related_name="+")

    # What it has become, with the facts that were accepted and the lines that were not understood.
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, related_name="+")
    facts = models.JSONField(default=list)
    leftovers = models.JSONField(default=list)

    def __str__(self) -> str:
        return self.title or self.name or _("Title page")

    def get_absolute_url(self) -> str:
        return reverse("title_pages:check", args=[self.pk])

    @property
    def spots(self) -> list[object]:
        """Where each of its facts stands on the pictures."""
        return [fact["spots"] for fact in self.facts]

    @cached_property
    def pictures(self) -> list[Picture]:
        return list(self.files.filter(is_read=True).order_by("pk"))


class Picture(models.Model):
    """A file as it was sent. Once that is read, a picture of each of its pages takes its place."""

    page = models.ForeignKey(TitlePage, models.CASCADE, related_name="files")
    file = models.OneToOneField(StoredFile, models.CASCADE, related_name="+")
    is_read = models.BooleanField(default=False)
    # How often its reading has begun.
    attempts = models.PositiveSmallIntegerField(default=0)
    lines = models.JSONField(default=list)
    barcodes = models.JSONField(default=list)
    warning = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Picture {self.pk}"

    def get_absolute_url(self) -> str:
        return reverse("title_pages:picture", args=[self.pk])

    @classmethod
    def keep(cls, page: TitlePage, data: bytes, **facts: object) -> Picture:
        """Equal files share a row. Salt keeps this one apart from any public scan, and lets it be deleted."""
        stored = StoredFile.keep(Upload(uuid4().bytes + data, _MEDIA_TYPE))
        return cls.objects.create(page=page, file=stored, **facts)

    def content(self) -> bytes:
        return b"".join(self.file.content())[_SALT_BYTES:]

    def erase(self) -> None:
        StoredFile.objects.filter(pk=self.file_id).delete()

    def as_read(self) -> PicturePage:
        """Without its image."""
        lines = [PictureLine(one["text"], tuple(one["box"]), one["size"], one["confidence"]) for one in self.lines]
        return PicturePage(tuple(lines), tuple(self.barcodes), b"", self.warning)
