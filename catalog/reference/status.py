from datetime import datetime
from typing import NamedTuple

from django.db.models import Max
from django.utils.translation import gettext as _

from catalog.reference.models import Composer, Source, Work


class SourceStatus(NamedTuple):
    source: Source
    works: int
    composers: int
    loaded_at: datetime | None

    @property
    def title(self) -> str:
        return _("Authority records") if self.source == Source.AUTHORITIES else self.source.value


def status_of(source: Source) -> SourceStatus:
    composers = Composer.objects.filter(source=source)
    works = Work.objects.filter(composer__source=source)
    return SourceStatus(source, works.count(), composers.count(), composers.aggregate(last=Max("loaded_at"))["last"])
