"""Reads a title page's files into its text. Only a job's own process may call this."""

import logging
from dataclasses import asdict

from django import db
from django.db import transaction
from django.db.models import F
from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.pictures.pages import PicturePage
from catalog.pictures.transcript import transcript
from catalog.title_pages.checking import Check
from catalog.title_pages.models import Picture, TitlePage
lazy from catalog.pictures.reading import read_picture

_MOST_ATTEMPTS = 2

logger = logging.getLogger(__name__)


def read_file(sent: Picture) -> None:
    """A file that cannot be read leaves its reason on its page, and stops nothing else."""
    found, error = [], ""
    try:
        found = _pages_in(sent)
    except PartbookError as refusal:
        error = str(refusal)
    with transaction.atomic():
        page = TitlePage.objects.select_for_update().filter(pk=sent.page_id).first()
        if page is None or not Picture.objects.filter(pk=sent.pk).exists():
            return
        for one in found:
            lines = [asdict(line) for line in one.lines]
            Picture.keep(page, one.image, is_read=True, lines=lines, barcodes=list(one.barcodes), warning=one.warning)
        sent.erase()
        page.text = f"{page.text}\n{transcript(found)[0]}".strip()
        page.error = error or page.error
        page.save(update_fields=["text", "error"])


def finish(page: TitlePage) -> None:
    """Sorts it, once all its files are read."""
    for current in TitlePage.objects.filter(pk=page.pk, is_waiting=True):
        try:
            Check(current).save()
        except db.Error:
            raise
        except Exception:
            # It stays unsorted, and the rest of its pile goes on.
            logger.exception("Title page %d could not be sorted.", page.pk)
    TitlePage.objects.filter(pk=page.pk).exclude(files__is_read=False).update(is_waiting=False)


def _pages_in(sent: Picture) -> list[PicturePage]:
    unreadable = _("This picture could not be read. Take another.")
    # One that kills the process would otherwise do so until the whole job is given up.
    if sent.attempts >= _MOST_ATTEMPTS:
        raise PartbookError(unreadable)
    Picture.objects.filter(pk=sent.pk).update(attempts=F("attempts") + 1)
    current = Picture.objects.select_related("file").filter(pk=sent.pk).first()
    if current is None:
        return []
    content = current.content()
    try:
        return read_picture(content)
    except PartbookError:
        raise
    except Exception as error:
        logger.exception("%s could not be read.", sent)
        raise PartbookError(unreadable) from error
