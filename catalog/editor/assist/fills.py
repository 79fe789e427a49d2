"""What a helper's button puts into the form. The page enters it as if it were typed, and the autosave takes over."""

import json
from typing import Literal, NamedTuple

from catalog.schema.description import Ref, Row


class Fill(NamedTuple):
    key: str
    rows: list[Row]
    # "amend" changes only the given boxes of the first row.
    how: Literal["add", "replace", "amend"] = "add"


def as_json(*fills: Fill) -> str:
    sent = []
    for fill in fills:
        if fill.rows:
            sent.append({"key": fill.key, "how": fill.how, "rows": list(map(_boxes, fill.rows))})
    return json.dumps(sent)


def _boxes(row: Row) -> dict[str, str]:
    boxes = {}
    for part, value in row.items():
        boxes[part] = row.text(part)
        if isinstance(value, Ref):
            boxes |= {f"{part}.uri": value.uri, f"{part}.label": value.label, f"{part}.type": value.type}
    return boxes
