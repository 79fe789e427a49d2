"""Made-up records, as MarcEdit text."""

import csv
import io

from catalog.records.models import Resource
from catalog.records.record import Record


def score(number, title, *more, composer="Farrenc, Louise,$d1804-1875", agency="XxTest"):
    lines = ["=LDR  00000ncm a2200000 i 4500", f"=001  {number}", f"=003  {agency}", f"=100  1\\$a{composer}$ecomposer"]
    return "\n".join([*lines, f"=245  10$a{title}", *more]) + "\n\n"


def copy(barcode):
    return f"=852  \\\\$hM22$p{barcode}"


def note(text):
    return f"=500  \\\\$a{text}"


def many(count):
    return "".join(score(number, f"Study no. {number}", copy(f"B{number}")) for number in range(1, count + 1))


def records():
    return Record.of_each(list(Resource.objects.main_resources().order_by("pk")))


def titles():
    return [str(record) for record in records()]


def sheet(columns):
    """CSV, from each header with its cells."""
    text = io.StringIO()
    csv.writer(text).writerows([columns, *zip(*columns.values(), strict=True)])
    return text.getvalue()
