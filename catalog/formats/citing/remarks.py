"""What a citation cannot say in its own fields without claiming too much."""

from catalog.formats.elements import Elements


def remarks(record: Elements) -> list[str]:
    found = [f"Attribution: {one.with_doubt}" for one in record.doubtful]
    if not record.creators:
        found += [f"{one.name} ({one.unread_role})" for one in record.credits if one.unread_role and not one.doubt]
    if record.inexact_date:
        found.append(f"Date: {record.inexact_date}")
    return found
