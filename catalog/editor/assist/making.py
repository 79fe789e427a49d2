"""Makes the Work and the edition that a title page describes, or only what we lack of them."""

from uuid import UUID

from django.utils.translation import gettext as _

from catalog.accounts.models import User
from catalog.editor.assist.arrangements import as_arrangement_of
from catalog.editor.assist.new_record import NewRecord
from catalog.editor.assist.offers import Offer
from catalog.editor.signals import page_used
from catalog.music.names import Likeness, compare_names
from catalog.records import starting
from catalog.records.agents import add_agent
from catalog.records.models import Resource
from catalog.schema.description import Level, Ref, Row, Values
from catalog.schema.worksheets import worksheet


class Making:
    """Call it within `starting.once`."""

    def __init__(self, new_record: NewRecord, author: User, token: UUID, ours: Resource | None, sheet: str) -> None:
        """`ours` is a Work of which it is an edition, or else an arrangement."""
        self._new_record, self._author, self._token = new_record, author, token
        self._original = ours if ours and new_record.holdings.is_original(ours) else None
        self.known_work = None if self._original else ours
        if self.known_work:
            sheet = self.known_work.worksheet
        self._sheet = worksheet("arrangement" if self._original else sheet)

    def music_only(self) -> Resource:
        return self._announced(self._new_work())

    def edition(self, answers: Values | None = None) -> Resource:
        """`answers` add to what the page says."""
        work = self.known_work or self._new_work()
        values = self._new_record.values(Level.INSTANCE, self._sheet)
        for offer in self._lacking():
            if Level.INSTANCE in offer.spec.levels:
                values.setdefault(offer.spec.key, []).extend(offer.rows)
        for key, rows in (answers or {}).items():
            first, *others = values.get(key) or [Row()]
            values[key] = [Row(rows[0] | first), *others]
        return self._announced(starting.start_edition(work, self._with_listed_names(values), self._author))

    def warnings(self, *, assumptions: bool = True) -> list[str]:
        stored = [one for one in self._new_record.accepted if not (self.known_work and one.level == Level.WORK)]
        found = []
        if assumptions and (assumed := [one.shown for one in stored if one.assumed]):
            found.append(_("These were assumed, so check them: %(values)s.") % {"values": "; ".join(assumed)})
        if aside := [one.shown for one in self._lacking() if Level.INSTANCE not in one.spec.levels]:
            news = _("Our record of the music was left as it is. These are kept with the title page: %(values)s.")
            found.append(news % {"values": "; ".join(aside)})
        return found

    def _new_work(self) -> Resource:
        values = self._new_record.values(Level.WORK, self._sheet)
        if self._original:
            values = as_arrangement_of(self._original, values)
        return starting.start_work(self._sheet.key, self._with_listed_names(values), self._author)

    def _lacking(self) -> list[Offer]:
        """What the page says of the music, and our Work does not. Other editions share that, so it is not changed."""
        if self.known_work is None:
            return []
        draft, lacking = self.known_work.draft, []
        for offer in self._new_record.accepted:
            is_said = offer.level == Level.WORK and not offer.source and offer.spec.key != "preferred_title"
            if is_said and not any(_says_the_same(offer, row) for row in draft.rows(offer.spec.key)):
                lacking.append(offer)
        return lacking

    def _with_listed_names(self, values: Values) -> Values:
        """A known composer's heading is right as it stands, so it joins the library's own names."""
        headings = {offer.unlisted_composer for offer in self._new_record.accepted} - {""}
        for place, row in enumerate(values.get("contribution", [])):
            if (name := row.ref("agent")) and not name.uri and name.label in headings:
                agent = add_agent(name.label)
                values["contribution"][place] = Row(row, agent=Ref(agent.name, agent.path, agent.type))
        return values

    def _announced(self, resource: Resource) -> Resource:
        page_used.send(None, new_record=self._new_record, token=self._token, author=self._author, resource=resource)
        return resource


def _says_the_same(offer: Offer, row: Row) -> bool:
    if offer.spec.kind == "contribution":
        return "agent" in row and compare_names(offer.row.text("agent"), row.text("agent")) != Likeness.DIFFERENT
    return all(row.text(part) == offer.row.text(part) for part in offer.row)
