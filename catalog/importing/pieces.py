"""An uploaded file's way into the database, and out again on the machine that reads it."""

import tempfile
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from itertools import count, islice
from pathlib import Path

from django.utils import timezone

from catalog.importing.models import Import, UploadPiece

# Small, since a backup reads two thousand rows at a time.
PIECE_BYTES = 24 * 1024
AT_ONCE = 100


def keep(upload: str, path: Path) -> None:
    """In short transactions, so that no save waits for a large file."""
    _forget_abandoned()
    with path.open("rb") as file:
        stretches = enumerate(iter(lambda: file.read(PIECE_BYTES), b""))
        while some := list(islice(stretches, AT_ONCE)):
            UploadPiece.objects.bulk_create(
                UploadPiece(upload=upload, position=position, text=b64encode(data).decode()) for position, data in some
            )


def content(upload: str) -> Iterator[bytes]:
    for first in count(0, AT_ONCE):
        pieces = UploadPiece.objects.filter(upload=upload, position__gte=first).order_by("position")[:AT_ONCE]
        if not (texts := list(pieces.values_list("text", flat=True))):
            return
        yield from map(b64decode, texts)


@contextmanager
def as_file(chunks: Iterable[bytes]) -> Iterator[Path]:
    with tempfile.NamedTemporaryFile(prefix="partbook-upload-") as file:
        file.writelines(chunks)
        file.flush()
        yield Path(file.name)


def _forget_abandoned() -> None:
    """Those of a server that died while it stored or dropped them. Another may be storing some just now."""
    old = UploadPiece.objects.filter(position=0, created_at__lt=timezone.now() - timedelta(hours=1))
    if abandoned := list(old.exclude(upload__in=Import.objects.values("upload")).values_list("upload", flat=True)):
        UploadPiece.objects.filter(upload__in=abandoned).delete()
