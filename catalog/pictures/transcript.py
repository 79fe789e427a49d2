"""Pictures of a score's pages as one text, for the reader of title pages."""

import re
from collections.abc import Sequence

from catalog.music.page.lines import Print
from catalog.pictures.pages import PicturePage


def transcript(pages: Sequence[PicturePage]) -> tuple[str, dict[int, Print]]:
    """A line for each of theirs, and then one for each barcode whose number is not printed among them."""
    lines = [line for page in pages for line in page.lines]
    texts = [line.text for line in lines]
    prints = {number: Print(line.size, line.confidence) for number, line in enumerate(lines)}
    for page in pages:
        for barcode in page.barcodes:
            if not any(barcode in re.sub(r"[\W_]", "", text) and "IS" in text for text in texts):
                texts.append(f"{'ISMN' if barcode.startswith('9790') else 'ISBN'} {barcode}")
    return "\n".join(texts), prints
