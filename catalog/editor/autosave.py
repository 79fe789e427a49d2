"""One autosave: what the page sent, and what it is told in return."""

from dataclasses import asdict, dataclass
from typing import Any

from django.http import QueryDict

from catalog.accounts.models import User
from catalog.editor.context import EditorContext
from catalog.editor.posted import recognised, typed_rows
from catalog.errors import PartbookError
from catalog.records import states
from catalog.records.display import for_staff
from catalog.records.resolving import in_users_language
from catalog.records.saving import Edit, save_typing
from catalog.records.warnings import field_problems
from catalog.schema.description import Description, Level, Row, Values, fingerprint
from catalog.schema.profile import FieldSpec, Profile


def _touched(data: QueryDict, level: str, profile: Profile) -> list[FieldSpec]:
    """The page sends only the fields that were touched."""
    return [spec for spec in profile.at(level) if spec.key in data.getlist("field")]


def posted_values(data: QueryDict, stored: Description, profile: Profile) -> Values:
    return {spec.key: typed_rows(data, spec, stored.rows(spec.key)) for spec in _touched(data, stored.level, profile)}


@dataclass
class Outcome:
    # As it stands after the save.
    editor: EditorContext
    # The version token with which the page may now ask to publish.
    seen: str
    saved: list[Edit]
    clashes: list[Edit]
    # Why a field is past a limit. The others are saved all the same.
    refusals: dict[str, str]
    # Stored otherwise than typed, because their words were recognised as terms.
    rewritten: list[str]


def autosave(editor: EditorContext, data: QueryDict, author: User, profile: Profile) -> Outcome:
    resource = editor.resource
    stored = resource.draft
    edits, refusals, rewritten = [], {}, []
    for spec in _touched(data, resource.level, profile):
        try:
            typed = typed_rows(data, spec, stored.rows(spec.key))
        except PartbookError as error:
            refusals[spec.key] = str(error)
            continue
        edits.append(Edit(spec.key, recognised(typed, spec), str(data.get(f"{spec.key}.base", ""))))
        if edits[-1].rows != typed:
            rewritten.append(spec.key)
    result = save_typing(resource, edits, author, str(data.get("page", ""))[:40], number(data, "sequence"))
    refusals |= result.refusals
    saved = [edit for edit in edits if edit not in result.clashes and edit.key not in refusals]
    # The rest of the record is as it was read. If someone has changed that since, the token will not do to publish.
    before, after = editor.record.with_member(result.before), editor.record.with_member(result.after)
    seen = states.seen_after_typing(str(data.get("seen", "")), before, after)
    return Outcome(EditorContext(after, result.after), seen, saved, result.clashes, refusals, rewritten)


def page_state(editor: EditorContext, profile: Profile) -> dict[str, Any]:
    """All that the page needs to bring its messages and its idea of the stored values up to date."""
    [problems] = field_problems([editor.record], profile)
    return {
        "title": str(editor.record),
        "stored": {key: fingerprint(rows) for key, rows in editor.resource.draft.values.items()},
        "empty": fingerprint([]),
        "problems": [asdict(problem) for problem in problems if problem.path == editor.resource.path],
    }


def in_words(spec: FieldSpec, rows: list[Row]) -> list[str]:
    [description] = in_users_language([Description(Level.WORK, {spec.key: rows})])
    return [for_staff(spec, row) for row in description.rows(spec.key)]


def number(data: QueryDict, name: str) -> int:
    text = str(data.get(name, ""))
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0
