"""What cataloguers state of a record's key and performers, and the rule by which a derived value agrees with it.

benchmarks/derived_values.py runs it. The fields are read here, so that Partbook's readers do not mark their own work.
"""

import re
from itertools import combinations, islice, product
from typing import NamedTuple

from catalog.formats.marc.codes import FAMILIES, IAML_PERFORMERS, PERFORMERS

ANY_NUMBER = (1, 999)
MOST_CHOICES = 500
SYNONYMS = {
    "violoncello": "cello",
    "pianoforte": "piano",
    "keyboard": "keyboard instrument",
    "clarino": "trumpet",
    "basso": "bass instrument",
    "unspecified bass instrument": "bass instrument",
    "percussion instrument": "percussion",
    "singer": "voice",
}
# Besides these, a term is a kind of its last word: an alto saxophone is a saxophone, and a tenor voice a voice.
KINDS = {
    "keyboard instrument": "piano, harpsichord, organ, clavichord, virginal, spinet, celesta",
    "bass instrument": "continuo, cello, double bass, violone, bassoon, viola da gamba",
    "bowed string instrument": "violin, viola, cello, double bass, viol, viola da gamba, viola d'amore, violone",
    "plucked string instrument": "harp, guitar, lute, mandolin, theorbo",
    "woodwind instrument": "flute, piccolo, recorder, oboe, english horn, clarinet, bassoon, saxophone, bagpipe",
    "brass instrument": "horn, trumpet, cornet, trombone, tuba, bugle",
    "percussion": "timpani, drum, snare drum, bass drum, marimba, vibraphone, xylophone",
    "instrumental ensemble": "orchestra, string orchestra, chamber orchestra, band, brass band, wind ensemble",
    "viol": "viola da gamba",
    "high voice": "soprano voice, tenor voice",
    "medium voice": "mezzo-soprano voice, baritone voice",
    "low voice": "alto voice, bass voice",
}
NO_KIND_OF_ITS_LAST_WORD = ("english horn", "basset horn")


class Part(NamedTuple):
    terms: tuple[str, ...]  # the performer, and its alternatives and doublings
    count: tuple[int, int] = ANY_NUMBER


def hides(field):
    return field.tag in ("048", "128", "145", "146", "382", "384")


def stated_keys(record):
    keys = set()
    for field in record.fields:
        if field.tag == "384":
            keys.update(re.findall("[A-G][♭♯]? m(?:ajo|ino)", field.first("a")))
    return {f"{key}r" for key in keys}


def stated_media(record):
    """A list of parts for each field of the most exact kind that the record has."""
    for tag, read in (("382", in_words), ("146", in_long_codes), ("145", in_long_codes)):
        fields = [field for field in record.fields if field.tag == tag]
        if tag == "382":
            # The others are partial, or give what the music was first written for.
            fields = [field for field in fields if field.indicators[0] not in "123"]
        elif any(field.indicators[0] == "1" for field in fields):
            fields = [field for field in fields if field.indicators[0] == "1"]
        if media := list(filter(None, map(read, fields))):
            return media
    return list(filter(None, (in_short_codes(field) for field in record.fields if field.tag in ("048", "128"))))


def exactly(digits):
    return (int(digits), int(digits)) if digits.isdecimal() and int(digits) else ANY_NUMBER


def in_words(field):
    parts, last = [], ""
    for code, text in field.subfields:
        if code in "ab":
            for entry in re.split(r"[;,](?! *I+\b)", re.sub(r"\(.*?\)", "", text)):
                count, words = re.fullmatch(r"(\d*) *(.*)", entry.strip(" .")).groups()
                if words:
                    parts.append(Part(tuple(map(plain_term, re.split("/| or ", words))), exactly(count)))
        elif code in "dp" and parts:
            parts[-1] = parts[-1]._replace(terms=(*parts[-1].terms, plain_term(text)))
        elif code == "n" and parts and last in "ab":
            parts[-1] = parts[-1]._replace(count=exactly(text.strip()))
        if code in "abdp":
            last = code
    return parts


def plain_term(words):
    term = re.sub(r"(,? I+)+$| \(.*", "", words.strip(" .")).lower()
    if not term.endswith(("ss", "us")):
        term = term.removesuffix("s")
    return SYNONYMS.get(term, term)


def in_long_codes(field):
    parts = []
    for code, text in field.subfields:
        text = text.replace("#", " ").ljust(9)
        term = IAML_PERFORMERS.get(text[2:5]) or FAMILIES.get(text[2])
        if code not in "bcdef" or not term:
            continue
        if parts and text[7 if field.tag == "145" else 8] in "cd":
            parts[-1] = parts[-1]._replace(terms=(*parts[-1].terms, plain_term(term)))
        else:
            parts.append(Part((plain_term(term),), ANY_NUMBER if text[2] in "co" else exactly(text[:2])))
    return parts


def in_short_codes(field):
    parts = []
    for code, text in field.subfields:
        if code in ("ab" if field.tag == "048" else "bc"):
            term = PERFORMERS.get(text[:2]) or FAMILIES.get(text[:1], "instrument")
            # For a chorus or an orchestra, the number is of its parts.
            parts.append(Part((plain_term(term),), ANY_NUMBER if text[:1] in "co" else exactly(text[2:4])))
    return parts


def is_kind_of(narrow, broad):
    if narrow == broad or narrow in KINDS.get(broad, "").split(", "):
        return True
    if broad == "instrument":
        return not re.search("voice|chorus|orchestra|band|ensemble", narrow)
    return narrow.endswith(f" {broad}") and narrow not in NO_KIND_OF_ITS_LAST_WORD


def agrees(ours, theirs, *, whole=True):
    """Unless it is to be `whole`, theirs may have more performers than ours."""
    pairs = islice(product(choices(ours), choices(theirs)), MOST_CHOICES)
    return any(is_same(mine, other, whole) for mine, other in pairs)


def choices(parts):
    """For "violin or flute", a cataloguer may record either, or both."""
    options = []
    for part in parts:
        picks = [pick for size in range(len(part.terms)) for pick in combinations(part.terms, size + 1)]
        options.append([[(term, part.count) for term in pick] for pick in picks])
    for picked in islice(product(*options), MOST_CHOICES):
        yield [entry for pick in picked for entry in pick]


def is_same(ours, theirs, whole):
    """Entries that may name the same performers are pooled, so that 2 voices can be a soprano and a tenor."""
    pools = [([entry], []) for entry in ours]
    for entry in theirs:
        mine, others = [], [entry]
        for pool in list(pools):
            if any(is_kind_of(term, entry[0]) or is_kind_of(entry[0], term) for term, _count in pool[0]):
                pools.remove(pool)
                mine += pool[0]
                others += pool[1]
        pools.append((mine, others))
    for mine, others in pools:
        if not others or (whole and not mine):
            return False
        (least, most), (their_least, their_most) = total(mine), total(others)
        if least > their_most or (whole and most < their_least):
            return False
    return True


def total(entries):
    return sum(count[0] for _term, count in entries), sum(count[1] for _term, count in entries)
