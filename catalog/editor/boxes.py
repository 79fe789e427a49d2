"""A field's rows as the boxes that a template draws."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import urlencode

from django.urls import reverse

from catalog.editor.box import Box
from catalog.records.display import Shown
from catalog.review.models import Comment
from catalog.schema.description import Row
from catalog.schema.kinds import Part
from catalog.schema.profile import FieldSpec, Profile, Usage


@dataclass(frozen=True)
class BoxRow:
    id: str
    boxes: list[Box]

    @property
    def open_boxes(self) -> list[Box]:
        return [box for box in self.boxes if not box.part.folded and not box.hidden]

    @cached_property
    def folded_boxes(self) -> list[Box]:
        return [box for box in self.boxes if box.part.folded and not box.hidden]

    @property
    def is_unfolded(self) -> bool:
        return any(box.text for box in self.folded_boxes)


@dataclass(frozen=True)
class FormField:
    spec: FieldSpec
    rows: list[BoxRow]
    base: str = ""
    paired: Sequence[FieldSpec] = ()
    # Links that other records make to this one.
    inverses: Sequence[Shown] = ()
    comments: Sequence[Comment] = field(default_factory=list)

    @property
    def repeats(self) -> bool:
        return bool(self.spec.parts) and not self.spec.single and self.spec.kind != "contents"

    @property
    def is_required(self) -> bool:
        return any(spec.usage == Usage.REQUIRED for spec in (self.spec, *self.paired))


def box_rows(spec: FieldSpec, rows: list[Row], shown: list[Row], profile: Profile, source: str = "") -> list[BoxRow]:
    """`shown` has the same rows in the user's language. A field without rows gets a blank one."""
    if spec.kind == "contents":
        rows = shown = [Row(text="\n".join(row.text() for row in rows))]
    pairs = zip(rows or [Row()], shown or [Row()], strict=True) if spec.parts else ()
    return [_box_row(spec, row, words, profile.hidden_parts(spec), source) for row, words in pairs]


def _box_row(spec: FieldSpec, row: Row, shown: Row, hidden_parts: set[str], source: str) -> BoxRow:
    row_id = secrets.token_hex(3)
    boxes = [
        Box(
            name=f"{spec.key}.{row_id}.{part.name}",
            part=part,
            label=str(part.label or spec.name),
            text=shown.text(part.name),
            ref=row.ref(part.name),
            lookup_url=_lookup_url(spec, part, source),
            described_by=f"{spec.key}.{row_id}.messages help-{spec.key}",
            hidden=part.name in hidden_parts and part.name not in row,
        )
        for part in spec.parts
    ]
    return BoxRow(row_id, boxes)


def _lookup_url(spec: FieldSpec, part: Part, source: str) -> str:
    if not part.holds_ref:
        return ""
    url = reverse("editor:lookup", args=[part.list])
    return f"{url}?{urlencode({'link': spec.key, 'source': source})}" if part.widget == "link" else url
