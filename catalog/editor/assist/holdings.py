"""What the library has already of the music that a title page describes."""

from functools import cached_property

from catalog.editor.assist.titles import ARRANGED
from catalog.matching.candidates import publisher_words, similar_editions, similar_works
from catalog.matching.comparing import keys_conflict, numbers_conflict, own_key
from catalog.matching.evidence import Evidence, evidence_of
from catalog.matching.verdicts import Relationship, Verdict
from catalog.music.text import fold
from catalog.records.models import Resource
from catalog.records.record import with_revisions
from catalog.schema.description import Description
from catalog.schema.music_rows import ARRANGEMENTS, first_composer
from catalog.search.similar import may_be_by, with_editions, works_like, works_titled

_MOST_WORKS, _MOST_EDITIONS = 5, 200
# Whatever they are printed for, they are editions of the music itself.
_REDUCTIONS = {"vocal score", "chorus score", "piano score", "part"}


class Holdings:
    def __init__(self, text: str, title: str, work: Description, edition: Description) -> None:
        """`title` is the printed one, even if it is only a guess."""
        self._text, self._title, self._work, self._edition = text, title, work, edition

    @cached_property
    def edition(self) -> Resource | None:
        """One with its ISMN, ISBN or plate number, or one of the same music with its publisher's number."""
        if self._editions:
            return self._editions[0]
        numbers, formats = _publishers_numbers(self._edition), _formats(self._edition)
        for other in self._by_the_same_publisher:
            # A score and its parts often share a number.
            if numbers & _publishers_numbers(other.draft) and formats == _formats(other.draft):
                return other
        return None

    @cached_property
    def likeliest(self) -> Resource | None:
        """Our edition, or else the Work that matching would take for the same music."""
        return self.edition or self._same_music

    @property
    def surest(self) -> Resource | None:
        """The likeliest, if nobody need be asked. Its publisher's other edition may be this very one."""
        is_sure = any(work == self._same_music and verdict.sure for work, verdict in self._verdicts)
        return self.edition or (self._same_music if is_sure and not self._by_the_same_publisher else None)

    @cached_property
    def works(self) -> list[Resource]:
        """Those that could be the same music, or its original."""
        composer, title = first_composer(self._work), self._work.first("preferred_title")
        kin = (Relationship.SAME, Relationship.ARRANGEMENT)
        found = works_titled(title, composer)
        found += with_editions([work.pk for work, verdict in self._verdicts if verdict.relationship in kin])
        if title.endswith(ARRANGED):
            found += works_titled(title.removesuffix(ARRANGED), composer)
        if self._title or composer:
            found += [work for work in works_like(self._text, title=self._title) if may_be_by(work, composer)]
        numbered = with_editions([edition.parent_id for edition in self._editions if edition.parent_id])
        works = dict.fromkeys([*numbered, *filter(self._could_be, found)])
        return sorted(works, key=lambda work: work not in numbered and work != self.likeliest)[:_MOST_WORKS]

    @property
    def choices(self) -> list[tuple[Resource, bool]]:
        return [(work, self.is_original(work)) for work in self.works]

    def is_original(self, work: Resource) -> bool:
        """Whether the page is of an arrangement of this Work, and so of other music."""
        if _is_arranged(work.draft) or any(edition.parent_id == work.pk for edition in self._editions):
            return False
        if _is_arranged(self._work):
            return True
        is_reduction = not _REDUCTIONS.isdisjoint(_formats(self._edition))
        return not is_reduction and self._is_for_others(work)

    @cached_property
    def _editions(self) -> list[Resource]:
        return [edition for edition, _verdict in similar_editions(self._edition)]

    @cached_property
    def _same_music(self) -> Resource | None:
        same = (work for work, verdict in self._verdicts if verdict.relationship == Relationship.SAME)
        return next((work for work in same if not self.is_original(work)), None)

    @cached_property
    def _by_the_same_publisher(self) -> list[Resource]:
        """Editions of the same music."""
        ours = publisher_words(self._edition)
        if not (ours and self._same_music):
            return []
        editions = with_revisions().live().filter(parent=self._same_music).order_by("pk")[:_MOST_EDITIONS]
        return [edition for edition in editions if ours & publisher_words(edition.draft)]

    @cached_property
    def _verdicts(self) -> list[tuple[Resource, Verdict]]:
        return similar_works(self._work, [self._edition])

    @cached_property
    def _evidence(self) -> Evidence:
        return evidence_of(self._work)

    def _could_be(self, work: Resource) -> bool:
        ours, theirs = self._evidence, evidence_of(work.draft)
        if numbers_conflict(ours.numbers, theirs.numbers):
            return False
        if _is_arranged(work.draft) and self._is_for_others(work):
            return False
        # An arranger often changes the key.
        return _is_arranged(self._work) or not keys_conflict(own_key(ours), own_key(theirs))

    def _is_for_others(self, work: Resource) -> bool:
        ours, theirs = _performers(self._work), _performers(work.draft)
        return bool(ours and theirs) and ours.isdisjoint(theirs)


def _publishers_numbers(edition: Description) -> set[str]:
    return {fold(number).replace(" ", "") for number in edition.texts("music_publisher_number")}


def _formats(edition: Description) -> set[str]:
    """A page that names none is a score's."""
    return set(edition.texts("music_format", "term")) or {"score"}


def _is_arranged(work: Description) -> bool:
    has_arranger = any("agent" in row and row.text("role") == "arranger" for row in work.rows("contribution"))
    return has_arranger or ARRANGEMENTS in work.texts("genre", "term") or bool(work.rows("arrangement_of"))


def _performers(work: Description) -> set[str]:
    """By their last words, so that a high voice is a voice."""
    rows = [row for row in work.rows("performers") if "medium" in row and not row.is_derived]
    return {row.text("medium").rpartition(" ")[2] for row in rows}
