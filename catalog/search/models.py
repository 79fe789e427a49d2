"""The search index. It is all derived from the records, and `partbook rebuild` writes it anew."""

from django.db import models

from catalog.records.models import Resource


class Entry(models.Model):
    """One record as it is searched: an edition with its Work and its copies, or a Work that has no edition.

    A row is never changed, only replaced. A record with unpublished changes has two, one for each audience.
    """

    main_resource = models.ForeignKey(Resource, models.CASCADE, related_name="+")
    work = models.ForeignKey(Resource, models.CASCADE, related_name="+")
    for_public = models.BooleanField()
    for_staff = models.BooleanField()
    # The numbers of its Headings, separated by spaces.
    headings = models.TextField()
    title_key = models.TextField()
    year = models.IntegerField(null=True)
    # In Unix seconds, which load several times as fast as a date.
    changed = models.BigIntegerField()

    class Meta:
        verbose_name_plural = "entries"
        indexes = [models.Index(fields=["title_key", "id"], name="entry_by_title")]

    def __str__(self) -> str:
        return self.title_key


class EntryText(models.Model):
    """An entry's folded words, by the field that they stand in. `search.fulltext` keeps an index of them."""

    entry = models.OneToOneField(Entry, models.CASCADE, primary_key=True, related_name="+")
    title = models.TextField()
    contributor = models.TextField()
    date = models.TextField()
    subject = models.TextField()
    identifier = models.TextField()
    class_number = models.TextField()
    description = models.TextField()
    notes = models.TextField()
    series = models.TextField()
    barcode = models.TextField()
    shelf_mark = models.TextField()
    # Keys, work numbers and the like, in their usual forms: see `search.tokens`.
    tokens = models.TextField()

    def __str__(self) -> str:
        return self.title


class Title(models.Model):
    """One of an entry's titles, for browsing and suggesting."""

    class Kind(models.TextChoices):
        WORK = "work"
        EDITION = "edition"
        VARIANT = "variant"

    entry = models.ForeignKey(Entry, models.CASCADE, related_name="titles")
    kind = models.CharField(max_length=10, choices=Kind)
    text = models.TextField()
    # From `search.filing.title_key`.
    key = models.TextField(db_index=True)

    def __str__(self) -> str:
        return self.text


class Heading(models.Model):
    """A value of a facet. It outlives its last entry, so show only those that the reader's entries have."""

    facet = models.CharField(max_length=20)
    # What stands for it in an address: the URI of a name or subject that has one, and otherwise its folded label.
    value = models.TextField()
    label = models.TextField()
    uri = models.TextField(blank=True)
    # From `search.filing.filing_key`.
    key = models.TextField()
    # Those of its label and its variants, each after a space.
    words = models.TextField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["value", "facet"], name="heading_once")]
        indexes = [models.Index(fields=["facet", "key"], name="heading_by_key")]

    def __str__(self) -> str:
        return self.label


class StoredIndex(models.Model):
    """One row, which says how far the IndexParts go. They only make a start quicker: see `search.stored_index`."""

    # The number and nonce of the last IndexChange that they include.
    change = models.BigIntegerField()
    nonce = models.CharField(max_length=32)
    last_entry = models.BigIntegerField()
    # In entries.
    size = models.BigIntegerField()

    def __str__(self) -> str:
        return self.nonce


class IndexPart(models.Model):
    """A column, a bitmap or a facet of the stored index, or what a common word finds."""

    name = models.CharField(max_length=40, primary_key=True)
    # In NumPy's .npz format, or for a bitmap in Roaring's portable one.
    arrays = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class Spelling(models.Model):
    """A word that a title, name or subject has had, drafts included."""

    word = models.TextField(primary_key=True)

    def __str__(self) -> str:
        return self.word


class IndexChange(models.Model):
    """The writes since the index was stored, by which each process brings its picture of the index up to date."""

    # Random, since a number comes round again after a rollback or a restore.
    nonce = models.CharField(max_length=32)
    removed = models.JSONField()

    def __str__(self) -> str:
        return self.nonce


class IndexState(models.Model):
    """One row, written once every record has been indexed by this version of the rules."""

    version = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"Version {self.version}"
