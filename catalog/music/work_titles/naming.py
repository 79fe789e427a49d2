"""The names in a title: its own, a second after "or", and that of the work which it is taken from."""

import re
from typing import NamedTuple

from catalog.music.forms import all_forms
from catalog.music.work_titles.roles import LARGE, Parsed, Role

# A large work has many of each, so the form does not say which piece it is.
PIECES = frozenset(["Airs", "Arias", "Duets", "Trios", "Quartets", "Quintets", "Romances", "Rondos", "Songs", "Pieces"])
# A composer seldom writes two, so the form will do for a name.
_SELDOM_TWICE = {"Stabat Mater", "Te Deum", "Requiems", "Vespers"}
_FROM_AN_OPERA = frozenset(["from", "aus", "dall", "dell", "nell", "dans"])
_QUOTED = re.compile(r"[\"“„«](?P<name>[^\"“”„«»]{3,60})[\"”“»]")


class WorkName(NamedTuple):
    # Each word as it sounds, so that spellings and scripts meet.
    words: tuple[str, ...]
    text: str
    # It is little more than a form, or stands where padding usually does.
    weak: bool = False


class Naming:
    def __init__(self, parsed: Parsed) -> None:
        self.tokenised, self.words, self.lists = parsed.tokenised, parsed.words, parsed.lists
        self.roles, self.forms, self._spoken = parsed.roles, parsed.forms, parsed.spoken
        # The words that a name accounts for.
        self.named = [False] * len(self.roles)
        selection = self.lists["selection"]
        self.is_excerpt = any(word.folded in selection for word in self.words)
        # What an excerpt is itself called.
        self.own_name: tuple[str, ...] = ()
        self.names = self._names()

    def _names(self) -> list[WorkName]:
        names: list[WorkName] = []
        for run in self._runs():
            lead = self.tokenised.word(run.start).folded
            first_form = next((form for start, form in self.forms.items() if start < run.start), None)
            taken_from = self._says_from(run)
            if not names:
                linked = self._link_in(run) and self.roles[run.start - 1 : run.start] != [Role.STATED]
                self.is_excerpt |= taken_from or (linked and first_form is not None and not self._is_large(first_form))
                self.is_excerpt |= run.start == 0 and self._is_bare_from(run)
                names.append(self._name(run, first_form))
                if source := self._source_within(run):
                    self.is_excerpt, self.own_name = True, names[0].words
                    names.append(self._name(source, None))
            elif taken_from or (self._follows_a_piece(run) and self._link_in(run) and self._is_proper(run)):
                self.is_excerpt = True
                self.own_name = names[0].words
                names.insert(0, self._name(run, None if self._link_in(run) else self._form_before(run), mark=False))
            elif lead in self.lists["otherwise"] or self._is_bare_from(run):
                names.append(self._name(run, None))
        for found in _QUOTED.finditer(self.tokenised.text):
            inside = [index for index, word in enumerate(self.words) if found.start() < word.start < found.end()]
            if inside and not names and any(self.words[index].text.istitle() for index in inside):
                names.append(self._name(range(inside[0], inside[-1] + 1), None, mark=False)._replace(weak=True))
        start, (form, _many) = next(iter(self.forms.items()), (0, ("", False)))
        names = [name for name in names if name.words]
        only_form = not names or names[0].weak or names[0].words[0] == form or self.tokenised.starts(start + 2, "or")
        if form in _SELDOM_TWICE and Role.NAME not in self.roles[:start] and only_form:
            names.insert(0, WorkName((form,), form, weak=True))
        return names[:3]

    def _runs(self) -> list[range]:
        """The stretches that hold a word of a name, each without the forms and scoring around it."""
        runs, start, scoring = [], 0, False
        for index, role in enumerate([*self.roles, Role.PADDING]):
            named = Role.NAME in self.roles[start:index]
            ends = role in (Role.STATED, Role.SCORING, Role.PADDING)
            if role == Role.FORM:
                # "Water music suite" is named by what comes first, but "Tombeau de la danse" goes on.
                ends = not named or self.roles[index - 1] != Role.SMALL or self.words[index - 1].folded in ("a", "an")
            breaks = 0 < index < len(self.roles) and self._breaks_at(index)
            if not ends and named and self.words[index].folded in self.lists["otherwise"]:
                breaks |= len(self.words[index].text) > 1 or self.tokenised.starts(index + 1, "articles")
            breaks |= not ends and named and self.words[index].folded in ("from", "aus") and self._is_quoted(index + 1)
            if ends or breaks:
                if named and not scoring:
                    runs.append(range(start, index))
                start = index + ends
                gap = self.tokenised.word(index).gap
                scoring = role == Role.SCORING or (scoring and (not breaks or gap.strip() in (",", "[", "]")))
        return runs

    def _breaks_at(self, index: int) -> bool:
        """A comma may well stand within a first line: "O Lord, our governor"."""
        gap = self.words[index].gap.strip(" -'’!?")
        if gap == ",":
            onward = (role for role in self.roles[index:] if role != Role.SMALL)
            return next(onward, None) != Role.NAME or self.words[index].folded in ("from", "aus")
        if gap == "." and (len(self.words[index - 1].text) < 3 or self.words[index - 1].folded == "mrs"):
            return False
        return bool(gap) or " - " in self.words[index].gap

    def _is_quoted(self, index: int) -> bool:
        return bool(self.tokenised.word(index).gap.strip(" \0"))

    def _name(self, run: range, form: tuple[str, bool] | None, *, mark: bool = True) -> WorkName:
        words = [
            index
            for index in run
            if self.words[index].folded not in self.lists["small"]
            if index > run.start or self.words[index].folded not in self.lists["from"] | self.lists["otherwise"]
            if self.roles[index : index + 1] != [Role.STATED]
        ]
        if Role.NAME in self.roles[run.start : run.stop]:
            # In "Airs détachés du Huron", the name starts after the link.
            first = self.roles.index(Role.NAME, run.start)
            links = [at for at in range(run.start, first) if self.words[at].folded in self.lists["of"] | {"for"}]
            words = [index for index in words if not links or index > links[0]]
        while words and self.words[words[-1]].folded in self.lists["describing"]:
            words.pop()
        if not words:
            return WorkName((), "")
        spoken = [self._spoken(index) for index in words]
        start, weak = words[0], all(self.words[index].folded in self.lists["common"] for index in words)
        if form and not self._link_in(run):
            follows = self._form_before(run)
            weak |= not follows or follows[1]
            if follows and not self._is_large(follows):
                # "Symphonie fantastique" and "Cantates françoises" are not named by the adjective alone.
                start = max(at for at in self.forms if at < run.start)
                spoken.insert(0, self.forms[start][0])
        if mark:
            self.named[words[0] : run.stop] = [True] * (run.stop - words[0])
        return WorkName(tuple(spoken), self.tokenised.source(start, words[-1] + 1), weak)

    def _source_within(self, run: range) -> range | None:
        """ "Mars from the Planets" may be an excerpt, but keeps its whole name in case it is not."""
        start = next((index for index in run[1:] if self.words[index].folded in ("from", "aus")), run.stop)
        rest = range(start, run.stop)
        named = Role.NAME in self.roles[run.start : start] and Role.NAME in self.roles[start : run.stop]
        return rest if named and self._is_proper(rest) else None

    def _follows_a_piece(self, run: range) -> bool:
        form = self._form_before(run)
        return form is not None and form[0] in PIECES and not self.is_excerpt

    def _form_before(self, run: range) -> tuple[str, bool] | None:
        if not run.start or self.roles[run.start - 1] != Role.FORM or self.tokenised.parted(run.start):
            return None
        return self.forms[max(start for start in self.forms if start < run.start)]

    def _is_proper(self, run: range) -> bool:
        return self.words[self.roles.index(Role.NAME, run.start)].text[0].isupper()

    def _is_large(self, form: tuple[str, bool]) -> bool:
        return form[0] == LARGE or not all_forms()[form[0]].can_be_title

    def _link_in(self, run: range) -> bool:
        leading = range(run.start, self.roles.index(Role.NAME, run.start))
        return any(self.words[index].folded in self.lists["of"] for index in leading)

    def _says_from(self, run: range) -> bool:
        """As in "Air from Orfeo", or "Cavatina, ricavata dall'opera Una cosa rara"."""
        before = self.words[max(run.start - 4, 0) : run.start]
        if not run.start or any((self.words[index].number or 0) > 1000 for index in run):
            return False
        if self.words[run.start].folded in ("from", "aus"):
            return True
        if (form := self._form_before(run)) and self._is_large(form):
            is_piece = self.forms[min(self.forms)][0] in PIECES and not any(self.named)
            return (is_piece or any(word.folded in _FROM_AN_OPERA for word in before)) and self._is_proper(run)
        return any(word.folded in self.lists["selection"] for word in before) and bool(form or self._link_in(run))

    def _is_bare_from(self, run: range) -> bool:
        """As in "Du Huron", but not "De profundis"."""
        if self.words[run.start].folded not in self.lists["from"] or self._form_before(run):
            return False
        following = self.tokenised.word(run.start + 1)
        return not following.text.islower() or following.folded in self.lists["small"]
