"""A file cut into its records. Cutting is quick and goes in order; each piece can then be parsed anywhere."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from catalog.formats.marc.encodings import Detector
from catalog.formats.marc.flavours import flavour_of, is_holdings
from catalog.formats.marc.record import MarcError
from catalog.formats.marc.streams import Unpacked

PORTION_RECORDS = 60
_PORTION_BYTES = 1_000_000


class Piece(NamedTuple):
    raw: bytes
    # In XML: the start of the envelope that it came in.
    envelope: bytes = b""


@dataclass(frozen=True)
class Pieces:
    """All of a file, or a portion of it. A record that could not be cut out is there as its error."""

    pieces: Iterable[Piece | MarcError]
    parse: Callable[[Piece, Detector], Unpacked]
    detector: Detector
    first_position: int = 1

    def unpacked(self) -> Iterator[Unpacked | MarcError]:
        return map(self._unpacked, self.pieces)

    def portions(self) -> Iterator[Pieces]:
        """Each can be read without the file, and keeps holdings with the record that they follow."""
        portion: list[Piece | MarcError] = []
        position, size = self.first_position, 0
        try:
            for piece in self.pieces:
                is_full = len(portion) >= PORTION_RECORDS or size >= _PORTION_BYTES
                if is_full and not self._is_holdings(piece):
                    yield self._portion(portion, position)
                    position += len(portion)
                    portion, size = [], 0
                portion.append(piece)
                if isinstance(piece, Piece):
                    size += len(piece.raw)
        except MarcError:
            # The records before a fault of the whole file are still read.
            yield self._portion(portion, position)
            raise
        yield self._portion(portion, position)

    def _portion(self, pieces: list[Piece | MarcError], position: int) -> Pieces:
        detector = self.detector.detached(piece.raw for piece in pieces if isinstance(piece, Piece))
        return replace(self, pieces=pieces, detector=detector, first_position=position)

    def _unpacked(self, piece: Piece | MarcError) -> Unpacked | MarcError:
        if isinstance(piece, MarcError):
            return piece
        try:
            return self.parse(piece, self.detector)
        except MarcError as error:
            return error

    def _is_holdings(self, piece: Piece | MarcError) -> bool:
        found = self._unpacked(piece)
        return isinstance(found, Unpacked) and is_holdings(found.record, flavour_of(found.record))
