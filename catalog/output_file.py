import os
import secrets
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from catalog.errors import PartbookError

_PARTIAL_FILES = f".*.{'[0-9a-f]' * 8}.partial"


@contextmanager
def replacing(path: Path, mode: int = 0o666) -> Iterator[BinaryIO]:
    """Writes a file whole or not at all, so that a failure does not spoil an earlier one of that name."""
    if path.exists() and not path.is_file():
        with path.open("wb") as device:
            yield device
        return
    path = path.resolve()
    partial = path.with_name(f".{path.name}.{secrets.token_hex(4)}.partial")
    try:
        with _without_leftovers(path.parent):
            partial.touch(mode)
            with partial.open("wb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            partial.replace(path)
    except OSError as error:
        raise PartbookError(f"Cannot write {path}: {error.strerror}.") from error
    finally:
        if partial.exists():
            partial.unlink()


@contextmanager
def _without_leftovers(folder: Path) -> Iterator[None]:
    """Writers share a lock on the folder. If nobody holds it, the partial files there are those of killed ones."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            import fcntl

            # Some file systems have no locks, and a folder may be open to writing alone.
            with suppress(OSError):
                descriptor = os.open(folder, os.O_RDONLY)
                stack.callback(os.close, descriptor)
                with suppress(OSError):
                    fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    for leftover in folder.glob(_PARTIAL_FILES):
                        leftover.unlink()
                fcntl.flock(descriptor, fcntl.LOCK_SH | fcntl.LOCK_NB)
        yield
