"""What a record does not take from a title page: prices, rights, agents, advertisements and dedications."""

import re

from catalog.music.page.lines import LineKind
from catalog.music.page.page import Line, Page
from catalog.music.page.people import Evidence, person_at

_AMOUNT = r"\d+(?:[.,/-]\d+|[.,] ?[-—–]+)?"
_CURRENCY = (
    r"[$£€]|(?:Fr|Frs|Mk|Mark|DM(?= ?\d+[.,])|Ngr|Thlr|Rthlr|Pf|fl|Kr|Kčs|Kč|zł|Ft|Lire|Ptas|shill|руб|коп|Δρχ)\b\.?"
)
_PRICE = re.compile(
    rf"(?i:\b(?:price|preis|prix|prezzo|precio|cena|цена|τιμή)\b|\bpr\.)(?: net)?[ :.]*(?:\w+\. ?|[$£€] ?)?\d.*"
    rf"|(?<!\w)(?:{_CURRENCY}) ?{_AMOUNT}\W*(?i:net\w*\W*)?$"
    r"|(?:^|(?<=\. ))(?i:price|preis|prix|prezzo)\b.*"
    rf"|^{_AMOUNT} ?(?:{_CURRENCY})\W*$"
)
_PIECE = re.compile(r"(?:^| )(?:\d{1,2}|[IVX]{1,4})\. [^\W\d]")
# Below this, what a picture gave is more likely an ornament or a stamp.
_LEGIBLE = 0.55
_LONGEST_LINE, _LONGEST_AT_FOOT = 22, 14


def set_aside(page: Page) -> None:
    is_advertising = False
    for line in page.of_kind(None):
        is_advertising = is_advertising or bool(page.first(line.words, "advertisement"))
        has_price = _trim(page, line)
        if not line.words:
            line.kind = LineKind.PRICE if has_price else LineKind.OTHER
        elif is_advertising or _is_aside(page, line):
            line.kind = LineKind.OTHER
        elif _is_dedication(page, line):
            line.kind = LineKind.DEDICATION


def _trim(page: Page, line: Line) -> bool:
    """Says whether the line had a price."""
    words, (start, stop) = page.tokenised.words, (line.words.start, line.words.stop)
    price = _PRICE.search(page.tokenised.text[slice(*line.span)])
    while price and stop > start and words[stop - 1].start >= line.span[0] + price.start():
        stop -= 1
    for rights in page.phrases(range(start, stop), "rights"):
        if rights.start <= start:
            start = max(start, rights.stop)
        else:
            stop = min(stop, rights.start)
    page.hidden += [range(line.words.start, start), range(stop, line.words.stop)]
    line.words = range(start, max(start, stop))
    return bool(price)


def _is_aside(page: Page, line: Line) -> bool:
    if (line.print and line.print.confidence < _LEGIBLE) or len(line.words) > _LONGEST_LINE:
        return True
    # Small print below the imprint.
    if (
        len(line.words) > _LONGEST_AT_FOOT
        and "©" not in page.printed(line)
        and page.first(range(line.words.start), "sold_by", "known_publisher")
    ):
        return True
    above = page.neighbour(line, -1)
    if above and above.kind == LineKind.OTHER and page.tokenised.before(above.words.stop, "agency"):
        return True
    if _lists_pieces(page, line) or _lists_parts(page, line):
        return True
    aside = page.first(line.words, "aside", "agency")
    if aside and aside.start > line.words.start and page.tokenised.parted(aside.start):
        page.hidden.append(range(aside.start, line.words.stop))
        line.words = range(line.words.start, aside.start)
        return False
    return bool(aside)


def _lists_pieces(page: Page, line: Line) -> bool:
    """ "1. Etude. 2. Prélude.", on one line or several. By itself, "5. Sinfonie" is a title."""
    if not _PIECE.match(page.printed(line)) or page.first(line.words, "edition", "volume", "performers"):
        return False
    beside = [page.printed(other) for step in (-1, 1) if (other := page.neighbour(line, step))]
    found = _PIECE.findall(" ".join([page.printed(line), *beside]))
    numbers = {piece.partition(".")[0].strip() for piece in found}
    return len(numbers) > 1


def _lists_parts(page: Page, line: Line) -> bool:
    """How many copies of each part a band's set has is not what the music is for."""
    if page.tokenised.starts(line.words.start, "instrumentation"):
        return len(line.words) == 1
    is_counted = page.tokenised.words[line.words.start].number and page.first(line.words, "performers")
    return bool(is_counted and page.first(range(line.words.start), "instrumentation"))


def _is_dedication(page: Page, line: Line) -> bool:
    if page.first(line.words, "dedication"):
        return True
    opens_as_one = page.tokenised.starts(line.words.start, "dedicating")
    # "Madame Butterfly" and "Frau Luna" are titles.
    if opens_as_one and len(line.words) > 2:
        return True
    above = page.neighbour(line, -1)
    if not above and page.printed(line).startswith(("for ", "to ", "für ", "pour ")) and len(page.lines) > 2:
        return not page.tokenised.starts(page.tokenised.skip(line.words.start + 1, "cardinals"), "performers")
    if page.tokenised.words[line.words.start].folded in ("a", "to", "an") and (
        not above or page.printed(line)[0] in "Àà"
    ):
        person = person_at(page, line.words.start + 1, line.words.stop)
        if person and person.evidence >= Evidence.GIVEN_NAME and person.stop >= line.words.stop:
            return page.tokenised.words[line.words.start + 1].gap == " " and len(page.lines) > 2
    return bool(above and above.kind == LineKind.DEDICATION and page.first(line.words, "rank"))
