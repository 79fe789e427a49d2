import secrets
from dataclasses import fields
from functools import lru_cache
from typing import Any

from anyascii import anyascii
from django.db import models, transaction
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from catalog.database.locks import lock_until_commit
from catalog.schema.base_url import is_local_address
from catalog.schema.description import rows_from_json
from catalog.schema.profile import FieldSpec, Origin, Profile, Usage, translated

LOCAL_KEY_PREFIX = "custom_"
# The name of a lock. Whoever changes a field has it alone, and whoever relies on a field staying as it is shares it.
PROFILE = "profile"


class Library(models.Model):
    """The one row that says whose catalogue this is."""

    name = models.CharField(_("library's name"), max_length=200, blank=True)
    base_url = models.CharField(_("base of the URIs"), max_length=200)
    self_approval = models.BooleanField(_("supervisors may publish their own records"), default=False)
    setup_token = models.CharField(max_length=64, blank=True)
    # Changes with every change to a field, which tells each process to reload its profile.
    profile_cache_key = models.CharField(max_length=32, blank=True)

    def __str__(self) -> str:
        return self.name or "Partbook"

    @classmethod
    def current(cls) -> Library:
        return cls.objects.get()

    @property
    def has_local_base(self) -> bool:
        return is_local_address(self.base_url)

    @property
    def profile(self) -> Profile:
        return _stored_profile(self.profile_cache_key)


class Field(models.Model):
    """A field of the profile, or a local one. An upgrade rewrites all but `usage`, `default` and `staff_only`."""

    key = models.CharField(max_length=80, unique=True)
    position = models.PositiveIntegerField()
    origin = models.CharField(max_length=10, choices=Origin)
    number = models.PositiveSmallIntegerField(null=True)
    names = models.JSONField()
    help = models.JSONField(default=dict)
    section = models.CharField(max_length=30)
    levels = models.JSONField()
    kind = models.CharField(max_length=30, blank=True)
    rdf = models.JSONField()
    list_key = models.CharField(max_length=30, blank=True)
    term_type = models.CharField(max_length=30, blank=True)
    reads = models.CharField(max_length=30, blank=True)
    single = models.BooleanField(default=False)
    inverse = models.CharField(max_length=80, blank=True)
    within = models.JSONField(default=list)
    own_parts = models.JSONField(default=list)

    usage = models.CharField(_("use"), max_length=12, choices=Usage, default=Usage.OPTIONAL)
    default = models.JSONField(default=list)
    # Change it through `records.field_changes.save_field`, so that what is already published follows.
    staff_only = models.BooleanField(default=False)

    class Meta:
        ordering = ["position", "pk"]

    def __str__(self) -> str:
        return translated(self.names)

    def save(self, *args: Any, **kwargs: Any) -> None:
        with transaction.atomic():
            lock_until_commit(PROFILE)
            if not self.key:
                self._declare_as_local()
            super().save(*args, **kwargs)
            _renew_profile_cache_key()

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            lock_until_commit(PROFILE)
            _renew_profile_cache_key()
            return super().delete(*args, **kwargs)

    def as_spec(self) -> FieldSpec:
        attributes = {attribute.name: getattr(self, attribute.name) for attribute in fields(FieldSpec)}
        attributes["default"] = rows_from_json(self.default)
        return FieldSpec(**attributes)

    def _declare_as_local(self) -> None:
        """The key and the property are permanent, and their prefix keeps them apart from any that Partbook adds."""
        stem = LOCAL_KEY_PREFIX + (slugify(anyascii(self.names["en"])).replace("-", "_")[:60] or "field")
        self.key, serial = stem, 1
        while Field.objects.filter(key=self.key).exists():
            serial += 1
            self.key = f"{stem}_{serial}"
        self.origin, self.section, self.position = Origin.LOCAL, "local", 10_000
        self.rdf = {"property": f"local:{self.key}"}


def _renew_profile_cache_key() -> None:
    Library.objects.update(profile_cache_key=secrets.token_hex(16))


@lru_cache(maxsize=2)
def _stored_profile(cache_key: str) -> Profile:
    return Profile(field.as_spec() for field in Field.objects.all())


def current_profile() -> Profile:
    return Library.current().profile
