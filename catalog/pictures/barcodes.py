"""Reads the barcodes of ISMNs and ISBNs."""

lazy import zxingcpp

from catalog.pictures.geometry import Pixels


def barcodes_in(page: Pixels) -> tuple[str, ...]:
    """A shop's or a library's own barcode is left out."""
    numbers = []
    for barcode in zxingcpp.read_barcodes(page, formats=zxingcpp.BarcodeFormats(zxingcpp.BarcodeFormat.EAN13)):
        number = barcode.text[:13]
        if number.startswith(("978", "979")) and number not in numbers:
            numbers.append(number)
    return tuple(numbers)
