"""“What can we play?”"""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalog.schema.description import Ref
from catalog.search.conditions import Condition, Either, Playing
from catalog.search.filing import filing_key
from catalog.search.headings import public_counts
from catalog.search.labels import FAMILIES, in_readers_language, performer_label, shipped_by_value
from catalog.search.lineups import Hierarchy, Player
from catalog.search.models import Heading
from vocab_cache.models import Term

MATCHES = {"exactly": _("exactly these"), "least": _("at least these"), "any": _("any of these")}
_FOUR_HANDS = " 4 hands"
_COMMONEST = 12


class Musicians(NamedTuple):
    # A value of the performers' facet, perhaps with " 4 hands" after it.
    choice: str = ""
    number: int = 1

    @property
    def term(self) -> str:
        return self.choice.removesuffix(_FOUR_HANDS)

    @property
    def hands(self) -> int:
        return 4 if self.choice.endswith(_FOUR_HANDS) else 0

    def __str__(self) -> str:
        return performer_label(self.term, self.number, self.hands)


def condition_of(group: Sequence[Musicians], match: str) -> Condition:
    hierarchy = Hierarchy()
    players = [Player(hierarchy.playable_by(one.term), one.number, one.hands) for one in group]
    if match == "any":
        return Either(*(Playing((player._replace(number=1),)) for player in players))
    return Playing(tuple(players), exactly=match == "exactly")


def choices() -> dict[str, list[tuple[str, str]]]:
    """The shipped terms and those of published records, under their headings."""
    shipped = shipped_by_value("medium")
    used = public_counts("performer")
    linked = Heading.objects.filter(facet="performer").exclude(uri="")
    refs = {one.value: Ref(one.label, one.uri) for one in linked if one.value in used}
    refs |= {value: Ref(term.label, term.uri) for value, term in shipped.items()}
    labels = in_readers_language(refs.values())
    types = dict(Term.objects.filter(uri__in=[ref.uri for ref in labels]).values_list("uri", "type"))
    instruments, groups = gettext("Instruments"), gettext("Orchestras, choirs and other ensembles")
    headings = {"voice": gettext("Voices"), "ensemble": groups, "chorus": groups}
    four_hands = f"piano{_FOUR_HANDS}"
    common = [(value, labels[refs[value]]) for value in list(shipped)[:_COMMONEST]]
    common.insert(1, (four_hands, str(Musicians(four_hands))))
    found = defaultdict(list, {gettext("Most asked for"): common})
    others = {value: labels[ref] for value, ref in refs.items()} | {value: str(one) for value, one in FAMILIES.items()}
    for value in sorted(others.keys() - dict(common), key=lambda value: filing_key(others[value])):
        heading = headings.get(types.get(refs[value].uri, "") if value in refs else "", instruments)
        found[gettext("Any of a family") if value.endswith(" instrument") else heading].append((value, others[value]))
    return dict(found)
