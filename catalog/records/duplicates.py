"""What a duplicate takes over. It leaves whatever would be false of another publication, or of other music."""

from catalog.music.titles import read_title
from catalog.schema.description import Row, Values
from catalog.schema.performers import Medium, media_of, rows_of_media
from catalog.schema.profile import Profile

_OF_ONE_PUBLICATION = {"barcode", "electronic_location", "copyright_registration"}
# Other music takes only what is named here, so that a field which is added later is left empty rather than wrong.
_SHARED_SECTIONS = {"people", "publication", "physical", "holding", "description"}
_SHARED_FIELDS = {
    *("responsibility", "genre", "period"),
    *("subject", "language", "audience", "difficulty", "mediator", "ddc", "lcc", "udc"),
}
_TITLES = ("preferred_title", "main_title")


def for_another_edition(values: Values, profile: Profile) -> Values:
    kept = {}
    for key, rows in values.items():
        if key == "series":
            kept[key] = [Row({part: row[part] for part in row if part != "number"}) for row in rows]
        elif key not in _OF_ONE_PUBLICATION and profile[key].section != "numbers":
            kept[key] = rows
    return kept


def for_other_music(values: Values, profile: Profile) -> Values:
    """Takes the values of a Work or of an edition."""
    kept = {}
    for key, rows in for_another_edition(values, profile).items():
        if key in _TITLES:
            kept[key] = [Row(text=row.text()) for row in rows if _is_plain_title(row.text())]
        elif key == "performers":
            kept[key] = _stated_performers(rows)
        # What was derived or looked up had its grounds in the other record.
        elif key in _SHARED_FIELDS or profile[key].section in _SHARED_SECTIONS:
            kept[key] = [row for row in rows if row.is_stated]
    return {key: rows for key, rows in kept.items() if rows}


def _stated_performers(rows: list[Row]) -> list[Row]:
    media = []
    for medium in media_of(rows):
        stated = [one for one in medium.components if one.row.is_stated]
        heading = medium.heading if stated == medium.components else Row(medium.heading, partial="yes")
        if stated:
            media.append(Medium(heading, stated))
    return rows_of_media(media)


def _is_plain_title(text: str) -> bool:
    """It is there to be typed over, but must not bring back the number or the key."""
    said = read_title(text).summary()
    return bool(text) and not any(said[fact] for fact in ("key", "opus", "serial", "thematic"))
