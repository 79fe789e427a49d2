"""The works that libraries hold most."""

from collections import defaultdict
from functools import cache

from catalog.music.medium import Performer
from catalog.music.repertoire.known_work import KnownWork
from catalog.music.repertoire.tables import SOURCE, read_table, split_cell


def shipped_works(heading: str) -> list[KnownWork]:
    return _by_composer().get(heading, [])


@cache
def _by_composer() -> dict[str, list[KnownWork]]:
    works = defaultdict(list)
    for row in read_table("works.tsv"):
        work = KnownWork(
            row["composer"],
            SOURCE,
            title=row["title"],
            other_titles=split_cell(row["other_titles"]),
            form=row["form"],
            serial=row["serial"],
            opus=row["opus"],
            thematic=split_cell(row["thematic"]),
            key=row["key"],
            medium=tuple(map(_performer, split_cell(row["medium"]))),
            date=row["date"],
        )
        works[work.composer].append(work)
    return dict(works)


def _performer(text: str) -> Performer:
    if text.endswith(" 4 hands"):
        return Performer(text.removesuffix(" 4 hands"), hands=4)
    term, _times, count = text.rpartition(" x")
    return Performer(term, int(count)) if count.isdigit() else Performer(text)
