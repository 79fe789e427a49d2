"""A page's lines as a person sees them: what each was taken for, and what they say it is."""

import hashlib
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from catalog.music.page.lines import LineKind, PageLine
from catalog.music.page.page_reading import Question

_NAMES = {
    LineKind.TITLE: pgettext_lazy("line", "Title"),
    LineKind.NAME: pgettext_lazy("line", "Composer"),
    LineKind.SUBTITLE: pgettext_lazy("line", "Subtitle"),
    LineKind.PARALLEL_TITLE: pgettext_lazy("line", "Translated title"),
    LineKind.SCORING: pgettext_lazy("line", "Performers, opus"),
    LineKind.CREDIT: pgettext_lazy("line", "Who did what"),
    LineKind.DEDICATION: pgettext_lazy("line", "Dedication"),
    LineKind.EDITION: pgettext_lazy("line", "Edition"),
    LineKind.SERIES: pgettext_lazy("line", "Series"),
    LineKind.IMPRINT: pgettext_lazy("line", "Publisher, place"),
    LineKind.NUMBER: pgettext_lazy("line", "Number"),
    LineKind.PRICE: pgettext_lazy("line", "Price"),
    LineKind.OTHER: pgettext_lazy("line", "Something else"),
}
_MOST_ANSWERS = 10


class Segment(NamedTuple):
    """A piece of the title page, with the offers that come from it."""

    start: int
    text: str
    offer_ids: str
    marked: bool


@dataclass(frozen=True)
class ShownLine:
    id: str
    text: str
    kind: LineKind
    is_labelled: bool
    segments: list[Segment]

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        """Each with its value, its name and whether it is chosen. The empty value leaves the line to the reader."""
        if self.is_labelled:
            kinds = [(kind.value, str(name), kind == self.kind) for kind, name in _NAMES.items()]
            return [*kinds, ("", _("Let Partbook decide"), False)]
        return [
            ("" if kind == self.kind else kind.value, str(name), kind == self.kind) for kind, name in _NAMES.items()
        ]


def labels_in(data: QueryDict, text: str) -> dict[int, LineKind]:
    labels = {}
    for number, name in enumerate(_ids_of(text)):
        if (label := str(data.get(name, ""))) in LineKind:
            labels[number] = LineKind(label)
    return labels


def shown_lines(
    text: str, lines: Sequence[PageLine], labels: Mapping[int, LineKind], segments: Sequence[Segment]
) -> list[ShownLine]:
    ids, shown = _ids_of(text), []
    for line in lines:
        own = [segment for segment in segments if line.span[0] <= segment.start < line.span[1]]
        kind = labels.get(line.number, line.kind)
        shown.append(ShownLine(ids[line.number], line.text, kind, line.number in labels, own))
    return shown


def line_questions(asked: Sequence[Question], lines: list[ShownLine]) -> list[tuple[str, LineKind, list[ShownLine]]]:
    """Each with the label that its answer gives, and the lines to choose from."""
    wordy = [line for line in lines if line.kind not in (LineKind.NUMBER, LineKind.PRICE)][:_MOST_ANSWERS]
    questions = []
    if wordy and Question.TITLE in asked:
        questions.append((_("Which line is the title?"), LineKind.TITLE, wordy))
    if wordy and Question.COMPOSER in asked:
        questions.append((_("Which line names the composer?"), LineKind.NAME, wordy))
    return questions


def _ids_of(text: str) -> list[str]:
    """They name the words and not the place, so that a label stays with its line when another is typed above."""
    seen: Counter[str] = Counter()
    ids = []
    for line in text.split("\n"):
        seen[line] += 1
        ids.append(f"line-{hashlib.sha256(line.encode()).hexdigest()[:8]}-{seen[line]}")
    return ids
