"""Made-up records, as no more than a title and a composer."""

from catalog.matching.clustering import cluster
from catalog.matching.comparing import compare
from catalog.matching.evidence import evidence_of
from catalog.schema.description import Description, Level
from catalog.schema.headings import values_from_headings
from catalog.schema.profile import shipped_profile

MOZART, BEETHOVEN = "Mozart, Wolfgang Amadeus, 1756-1791", "Beethoven, Ludwig van, 1770-1827"
FARRENC = "Farrenc, Louise, 1804-1875"


def described(level, **values):
    return Description(level, values_from_headings(values, shipped_profile()))


def record(title, composer=FARRENC, **work):
    named = {"contribution": {"agent": composer, "role": "composer"}} if composer else {}
    return evidence_of(described(Level.WORK, **named | work), [described(Level.INSTANCE, main_title=title)])


def _evidence(one, composer):
    return record(one, composer) if isinstance(one, str) else one


def verdict(one, other, composer=FARRENC):
    ours, theirs = _evidence(one, composer), _evidence(other, composer)
    found, reverse = compare(ours, theirs), compare(theirs, ours)
    assert (found and (found.relationship, found.sure)) == (reverse and (reverse.relationship, reverse.sure))
    return found


def clusters(*records, composer=FARRENC, **options):
    return cluster([_evidence(one, composer) for one in records], **options)
