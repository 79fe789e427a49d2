"""A file's statements, set aside on disk in their order. A record's may lie anywhere in the file."""

import json
import marshal
import re
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache

import pyoxigraph as ox
from django.utils.translation import gettext as _

from catalog.formats.bibframe.nodes import NAMESPACES
from catalog.formats.bibframe.reading.parsing import BibframeError
from catalog.formats.bibframe.turtle import valid_iri
from catalog.music.text import clean

MOST_STATEMENTS = 200_000
TYPE = NAMESPACES["rdf"] + "type"
# A property, then a node's name and None, or a literal and its "@language", "^^<datatype>" or "".
Statement = tuple[str, str, str | None]

_PREFIXES = {namespace: prefix for prefix, namespace in NAMESPACES.items()} | {
    "http://www.loc.gov/mads/rdf/v1#": "madsrdf"
}
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")
_HELD_IN_MEMORY = 50_000
_LABELS = ("rdfs:label", "madsrdf:authoritativeLabel", "skos:prefLabel", "bflc:aap")


@lru_cache(maxsize=4096)
def short(iri: str) -> str:
    """The prefixed name. Any Partbook library's own ontology is `local`."""
    cut = max(iri.rfind("/"), iri.rfind("#")) + 1
    namespace = iri[:cut].replace("https://", "http://", 1)
    prefix = _PREFIXES.get(namespace) or ("local" if namespace.endswith("/ontology/") else "")
    return f"{prefix}:{iri[cut:]}" if prefix else iri


@dataclass(slots=True, eq=False)
class Thing:
    """A node, or a literal, which has no name."""

    name: str = ""
    literal: str = ""
    language: str = ""
    classes: list[str] = field(default_factory=list)
    said: dict[str, list[Thing]] = field(default_factory=dict)
    # The properties that a reader has looked at. The others are reported.
    asked: tuple[str, ...] = ()

    @property
    def iri(self) -> str:
        return "" if self.name.startswith("_:") else self.name

    def all(self, *predicates: str) -> list[Thing]:
        found = []
        for predicate in predicates:
            if predicate in self.said:
                found += self.said[predicate]
                if predicate not in self.asked:
                    self.asked += (predicate,)
        return found

    def first(self, *predicates: str) -> Thing | None:
        return next(iter(self.all(*predicates)), None)

    def text(self, *predicates: str) -> str:
        value = self.first(*predicates)
        return value.label if value else ""

    @property
    def label(self) -> str:
        """A literal's text, or a node's label, in English if it has several."""
        if not self.name:
            return self.literal
        labels = [value for value in self.all(*_LABELS) if value.literal]
        return min(labels, key=lambda value: value.language[:2] not in ("", "en")).literal if labels else ""

    def is_true(self, predicate: str) -> bool:
        return self.text(predicate) in ("true", "1")

    def is_a(self, *classes: str) -> bool:
        return any(name in self.classes for name in classes)


class Graph:
    def __init__(self) -> None:
        # Without a name, the database is a temporary file.
        self._database = sqlite3.connect("", check_same_thread=False)
        self._database.execute("CREATE TABLE said (subject TEXT, statements BLOB)")
        self.about = lru_cache(maxsize=5000)(self._about)

    def close(self) -> None:
        self._database.close()

    def load(self, quads: Iterable[ox.Quad], notice: Callable[[str, Statement], None]) -> None:
        held: dict[str, dict[Statement, None]] = {}
        for count, (subject, statement) in enumerate(_statements(quads), 1):
            notice(subject, statement)
            held.setdefault(subject, {})[statement] = None
            if count % _HELD_IN_MEMORY == 0:
                self._store(held)
        self._store(held)
        self._database.execute("CREATE INDEX by_subject ON said (subject)")

    def _store(self, held: dict[str, dict[Statement, None]]) -> None:
        rows = ((subject, marshal.dumps(list(statements))) for subject, statements in held.items())
        self._database.executemany("INSERT INTO said VALUES (?, ?)", rows)
        held.clear()

    def _about(self, subject: str) -> list[Statement]:
        rows = self._database.execute("SELECT statements FROM said WHERE subject = ? ORDER BY rowid", (subject,))
        return list(dict.fromkeys(statement for (data,) in rows for statement in marshal.loads(data)))


def _statements(quads: Iterable[ox.Quad]) -> Iterator[tuple[str, Statement]]:
    for quad in quads:
        subject, predicate, value = _name(quad.subject), quad.predicate.value, quad.object
        if isinstance(value, ox.Literal):
            yield subject, (predicate, value.value, _mark(value))
        elif not isinstance(value, ox.Triple):
            yield subject, (predicate, _name(value), None)


def _mark(literal: ox.Literal) -> str:
    """The lenient parser lets any language through, and the record's source must parse again."""
    if literal.language:
        tag = literal.language.strip().replace("_", "-")
        return f"@{tag}" if _LANGUAGE_TAG.fullmatch(tag) else ""
    datatype = literal.datatype.value
    return "" if datatype.endswith(("#string", "#langString", "#dirLangString")) else f"^^<{valid_iri(datatype)}>"


def _name(node: ox.NamedNode | ox.BlankNode | ox.Triple) -> str:
    return valid_iri(node.value) if isinstance(node, ox.NamedNode) else str(node)


def cut_out(roots: list[str], about: Callable[[str], list[Statement]]) -> dict[str, list[Statement]]:
    """All that can be reached from the roots."""
    found: dict[str, list[Statement]] = {name: [] for name in roots}
    queue, size = list(found), 0
    for name in queue:
        found[name] = about(name)
        if (size := size + len(found[name])) > MOST_STATEMENTS:
            raise BibframeError(_("It has more than %(limit)d statements.") % {"limit": MOST_STATEMENTS})
        for _predicate, value, mark in found[name]:
            if mark is None and value not in found:
                found[value] = []
                queue.append(value)
    return found


def things(statements: dict[str, list[Statement]]) -> dict[str, Thing]:
    found = {name: Thing(name) for name in statements}
    for name, thing in found.items():
        for predicate, value, mark in statements[name]:
            if mark is not None:
                language = mark[1:] if mark.startswith("@") else ""
                target = Thing(literal=clean(value, multiline=True), language=language)
            else:
                target = found[value]
                if predicate == TYPE:
                    thing.classes.append(short(value))
            thing.said.setdefault(short(predicate), []).append(target)
    return found


def as_ntriples(roots: list[str], statements: dict[str, list[Statement]]) -> bytes:
    """A comment names the roots. Blank nodes are numbered afresh, so that one record always gives the same bytes."""
    names = {name: f"_:b{n}" if name.startswith("_:") else f"<{name}>" for n, name in enumerate(statements)}
    lines = ["# " + " ".join(names[root] for root in roots)]
    for name, about in statements.items():
        for predicate, value, mark in about:
            written = names[value] if mark is None else json.dumps(value, ensure_ascii=False) + mark
            lines.append(f"{names[name]} <{valid_iri(predicate)}> {written} .")
    return "\n".join([*lines, ""]).encode()


def from_ntriples(data: bytes) -> tuple[list[str], dict[str, list[Statement]]]:
    roots = [name.strip("<>") for name in data.partition(b"\n")[0].decode().split(" ")[1:]]
    about: dict[str, list[Statement]] = {}
    for subject, statement in _statements(ox.parse(data, ox.RdfFormat.N_TRIPLES, lenient=True)):
        about.setdefault(subject, []).append(statement)
    return roots, cut_out(roots, lambda name: about.get(name, []))
