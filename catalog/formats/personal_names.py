"""A person's heading as a surname and forenames, without dates and titles."""

import re

from catalog.music.text import fold

# From a heading's first bracket or date onwards: ", 1804-1857", ", approximately 1450-1521", " (Johann Sebastian)".
_ADDITIONS = re.compile(r"\s*[(\[].*|,[^,]*\d.*|\s\d.*")
_FULLER_FORM = re.compile(r"\(([^()\d]+)\)")
_ADDRESSES = frozenset(
    "mr mrs ms miss master sir dame lady lord dr rev capt captain major col mme mlle melle madame mademoiselle "  # noqa: SIM905
    "monsieur abbe pere herr frau fraulein sig sigr signor signore signora sr sra srta senor senora fray frater padre "
    "saint baron baroness countess comte comtesse graf grafin freiherr ritter chevalier marquis marquise".split()
)
# These are forenames too, unless a realm follows.
_RULER = re.compile(
    r"(?:king|queen|prince|princess|count|duke|duchess|earl|emperor|empress|roi|reine|duc|konig|konigin|kaiser|herzog|rey|re)"
    r"(?: consort)? (?:of|de|d|von|di)\b|pope$|holy roman emperor"
)
# What stands in brackets to tell namesakes apart, and is no name.
_OCCUPATION = re.compile(r"(?:ist|poser|cian|singer|writer|author|teacher|maker|master|actor|actress|dancer|poet)$")
# What tells a son from his father. After forenames, these few need no comma.
_SHORT_SUFFIX = r"[JS]n?r\b\.?|[Jj]un\.|[Ss]en\.|II|III|IV"
_SUFFIX = (
    rf"{_SHORT_SUFFIX}|(?i:[js]n?r\b\.?|j[uú]nior|s[eê]nior|the (?:younger|elder)|sohn|vater|d\. ?[jä]\."
    r"|(?:der|die) (?:jüngere|ältere)|fils|père|l['’]a[iî]née?|aînée?|le jeune|(?:le )?cadet|figlio"
    r"|il (?:giovane|vecchio)|hijo|el (?:joven|viejo)|filho"
    r"|младший|старший|мл\.|ст\.|сын|отец|υιός|πατ(?:ήρ|έρας)|ο (?:νε[όώ]τερος|πρεσβύτερος))"
)
_SUFFIXES = re.compile(
    rf"(?:^(?P<name>[^,]*,.*?)(?:, ?(?P<last>{_SUFFIX}|I)| (?P<short>{_SHORT_SUFFIX}))(?=\.?$|,| [(\d]))"
    rf"| ?\((?P<bracketed>{_SUFFIX}|I|[Pp]adre)\)|, (?P<alone>Jn?r\b\.?)"
)


def suffix_of(heading: str) -> str:
    """Jr., der Ältere, III."""
    return _part_suffix(heading)[1]


def _part_suffix(heading: str) -> tuple[str, str]:
    found = _SUFFIXES.search(heading)
    # In "Roe, Sr. Mary" and "Roe, Sr." it is a title.
    if not found or (found["short"] and found["name"].endswith(",") and found["short"].startswith("S")):
        return heading, ""
    suffix = found["last"] or found["short"] or found["bracketed"] or found["alone"]
    return heading[: found.start()] + (found["name"] or "") + heading[found.end() :].lstrip("."), suffix


def split_name(heading: str) -> tuple[str, str]:
    """Hook, Mr. (James), 1746-1827 is James Hook."""
    heading = _part_suffix(heading)[0] or heading
    surname, *others = (part.strip() for part in (_ADDITIONS.sub("", heading) or heading).split(","))
    second = others[0] if others else ""
    fuller = _fuller_form(heading)
    words = second.split()
    while words and fold(words[0]) in _ADDRESSES:
        words.pop(0)
    is_titled = len(words) < len(second.split())
    # M. is Monsieur where the name in full begins with another letter.
    is_monsieur = second == "M." and fuller[:1] not in ("", "M")
    if is_monsieur or _RULER.match(fold(second)) or (is_titled and not (words and words[0][0].isupper())):
        return surname, fuller
    # In "Josquin, des Prez" and "Hildegard, von Bingen" no forename follows the comma.
    if second[:1].islower() and not is_titled:
        return f"{surname} {second}", ""
    return surname, " ".join(words)


def _fuller_form(heading: str) -> str:
    found = _FULLER_FORM.search(heading)
    if found and found[1][0].isupper() and not _OCCUPATION.search(fold(found[1])):
        return found[1].strip()
    return ""
