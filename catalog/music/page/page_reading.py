"""What was read from a title page."""

from dataclasses import dataclass, replace
from enum import StrEnum

from catalog.music.medium import Performer
from catalog.music.page.lines import PageLine
from catalog.music.proposals import Kind, Name
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.titles import Reading, in_summary


class Question(StrEnum):
    TITLE = "title"  # which line is the title?
    COMPOSER = "composer"  # which line names the composer?
    WORK = "work"  # which of the `candidates` is it?


@dataclass(frozen=True, slots=True)
class PageReading(Reading):
    # Without the empty ones.
    lines: tuple[PageLine, ...] = ()
    questions: tuple[Question, ...] = ()
    # The known works that fit, if there are several.
    candidates: tuple[KnownWork, ...] = ()

    @property
    def preferred_title(self) -> str | None:
        known = self.text(Kind.PREFERRED_TITLE)
        if known and self.arranged:
            return f"{known}; arranged"
        return known or super().preferred_title

    def ticked(self) -> PageReading:
        """Without its guesses."""
        sure = tuple(proposal for proposal in self.proposals if not proposal.doubtful)
        has_title = any(proposal.kind == Kind.TITLE for proposal in sure)
        return replace(self, proposals=sure, distinctive_title=self.distinctive_title if has_title else "")

    def summary(self) -> dict[str, object]:
        """The answer of `read-page --json`."""
        return super().summary() | {
            "title": self.text(Kind.TITLE),
            "subtitles": self.values(Kind.SUBTITLE, str),
            "parallel_titles": self.values(Kind.PARALLEL_TITLE, str),
            "volume": self.text(Kind.PART_NUMBER),
            "responsibility": self.text(Kind.RESPONSIBILITY),
            "names": [{"name": name.inverted, "role": name.role} for name in self.values(Kind.NAME, Name)],
            "medium": [in_summary(performer) for performer in self.values(Kind.PERFORMER, Performer)],
            "formats": self.values(Kind.FORMAT, str),
            "languages": self.values(Kind.LANGUAGE, str),
            "series": self.text(Kind.SERIES),
            "edition": self.text(Kind.EDITION),
            "publishers": self.values(Kind.PUBLISHER, str),
            "place": self.text(Kind.PLACE),
            "country": self.text(Kind.COUNTRY),
            "year": self.text(Kind.DATE),
            "copyright": self.text(Kind.COPYRIGHT),
            "numbers": self.values(Kind.PUBLISHER_NUMBER, str) + self.values(Kind.PLATE, str),
            "questions": list(self.questions),
        }
