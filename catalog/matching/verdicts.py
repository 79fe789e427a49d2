"""What a comparison comes to, and why."""

from dataclasses import dataclass
from enum import StrEnum

from catalog.matching.models import Reason


class Relationship(StrEnum):
    SAME = "same"
    # The rest are separate Works of one family.
    ARRANGEMENT = "arrangement"
    EXCERPT = "excerpt"
    TRANSLATION = "translation"
    SET = "set"


@dataclass(frozen=True, slots=True)
class Verdict:
    relationship: Relationship
    # A sure match is applied without asking. Any other goes to a supervisor.
    sure: bool
    reason: Reason
    # What the two have in common, such as K. 551.
    detail: str

    @property
    def in_words(self) -> str:
        return f"{self.reason.label} ({self.detail})" if self.detail else str(self.reason.label)
