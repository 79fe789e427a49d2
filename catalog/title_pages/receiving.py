"""Takes in pictures and barcodes. Reading a picture is left to a job."""

from collections.abc import Sequence
from uuid import UUID

from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.database.locks import lock_until_commit
from catalog.errors import PartbookError
from catalog.music.standard_numbers import read_isbn, read_ismn
from catalog.music.text import clean
from catalog.pictures.files import MOST_MEGABYTES, check_picture
from catalog.title_pages.checking import Check
from catalog.title_pages.jobs import ReadPictures, SortPile
from catalog.title_pages.models import Picture, Pile, TitlePage

MOST_PAGES = 10
MOST_IN_A_PILE = 200
_LONGEST_NAME = 150


def photograph(files: Sequence[UploadedFile[bytes]], author: User, page: TitlePage | None = None) -> TitlePage:
    """The pages of one score, or more of them."""
    if not files:
        raise PartbookError(_("Choose a file first."))
    if len(files) + (page.files.count() if page else 0) > MOST_PAGES:
        raise PartbookError(_("One score can have at most %(limit)s pictures.") % {"limit": MOST_PAGES})
    contents = []
    for file in files:
        try:
            contents.append(_content_of(file))
        except PartbookError as refusal:
            raise PartbookError(f"{_name_of(file)}: {refusal}") from refusal
    with transaction.atomic():
        page = page or TitlePage.objects.create(author=author, name=_name_of(files[0]))
        for content in contents:
            Picture.keep(page, content)
        TitlePage.objects.filter(pk=page.pk).update(is_waiting=True, error="")
        ReadPictures.enqueue(author, ReadPictures.subject_for(page.pk), number=page.pk)
    return page


def add_picture(pile: Pile, file: UploadedFile[bytes], author: User, token: UUID) -> None:
    """A file that is refused is listed with the reason. One that is sent again with its token is added once."""
    content, error = b"", ""
    try:
        content = _content_of(file)
    except PartbookError as refusal:
        error = str(refusal)
    with transaction.atomic():
        page = _add(pile, author, token, name=_name_of(file), error=error, is_waiting=not error)
        if page and not error:
            Picture.keep(page, content)
    if not error:
        SortPile.make_sure_of(pile, author)


def add_barcode(pile: Pile, scanned: str, author: User, token: UUID) -> None:
    """It needs no reading, and so is sorted at once."""
    for label, number in (("ISMN", read_ismn(scanned)), ("ISBN", read_isbn(scanned))):
        if number and number.valid:
            text = f"{label} {number.value}"
            with transaction.atomic():
                page = _add(pile, author, token, name=text, text=text)
            if page:
                Check(page).save()
            return
    raise PartbookError(_("This is no ISMN or ISBN. Scan the publisher's barcode again, or photograph the title page."))


@transaction.atomic
def discard(page: TitlePage) -> None:
    lock_until_commit(f"start {page.token}")
    if TitlePage.objects.select_for_update().filter(pk=page.pk, resource=None).first():
        for picture in page.files.all():
            picture.erase()
        page.delete()


def too_large() -> str:
    return _("The file is too large. The limit is %(limit)s MB.") % {"limit": MOST_MEGABYTES}


def _add(pile: Pile, author: User, token: UUID, **facts: object) -> TitlePage | None:
    lock_until_commit(f"pile {pile.pk}")
    if TitlePage.objects.filter(token=token).exists():
        return None
    if pile.pages.count() >= MOST_IN_A_PILE:
        raise PartbookError(_("A pile holds at most %(limit)s scores. Start another.") % {"limit": MOST_IN_A_PILE})
    return TitlePage.objects.create(pile=pile, author=author, token=token, **facts)


def _content_of(file: UploadedFile[bytes]) -> bytes:
    if (file.size or 0) > MOST_MEGABYTES * 2**20:
        raise PartbookError(too_large())
    content = bytes(file.read())
    check_picture(content)
    return content


def _name_of(file: UploadedFile[bytes]) -> str:
    return clean(file.name or "")[:_LONGEST_NAME]
