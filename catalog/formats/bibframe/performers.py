"""The performers list, which BIBFRAME 2 and 3 write quite differently."""

from itertools import count

from catalog.formats.bibframe.nodes import LC_LISTS, Node, Text, integer, lc_term
from catalog.formats.bibframe.qualifiers import TRUE, qualify
from catalog.formats.bibframe.subject import Subject
from catalog.schema.description import Row
from catalog.schema.performers import ATTACHED_PARTS, Component, Medium, media_of, medium_type
from catalog.schema.profile import FieldSpec
from catalog.schema.readers import usual_form

SIZES = ("soloind", "duo", "trio", "quartet", "quintet", "sextet", "septet", "octet", "nonet")
# For each sort of performer: its property, its classes, and the property that says what type it is.
_BIBFRAME_2 = {
    "instrument": ("bf:instrument", ["bf:MusicInstrument"], "bf:instrumentalType"),
    "voice": ("bf:voice", ["bf:MusicVoice"], "bf:voiceType"),
    "chorus": ("bf:voice", ["bf:MusicVoice"], "bf:voiceType"),
    "ensemble": ("bf:ensemble", ["bf:Ensemble", "bf:MusicEnsemble"], "bf:ensembleType"),
}


def write_performers(subject: Subject, spec: FieldSpec, rows: list[Row]) -> None:
    media, positions = media_of(rows), count(1)
    for medium in media:
        nodes = []
        for one in medium.components:
            node = _performer(subject, one) if subject.version == 2 else _component(subject, one)
            _add_details(subject, node, one, medium)
            nodes.append(qualify(node, spec, one.row).add("local:position", integer(next(positions))))
        if subject.version == 2:
            _write_apart(subject, medium, nodes, is_alone=len(media) == 1)
            continue
        ensemble = Node(["bf:Ensemble"])
        for node in nodes:
            ensemble.add("bf:mediumComponent", node)
        subject.node.add("bf:ensemble", _with_heading(ensemble, medium).add("bf:ensembleSize", _size(medium)))


def _write_apart(subject: Subject, medium: Medium, nodes: list[Node], is_alone: bool) -> None:
    """BIBFRAME 2 has nothing that holds performers together, so a node of ours says where each medium begins."""
    for one, node in zip(medium.components, nodes, strict=True):
        subject.node.add(_BIBFRAME_2[medium_type(one.row)][0], node.add("bflc:appliesTo", _applies_to(medium)))
    if medium.heading or not is_alone:
        start = dict(nodes[0].statements)["local:position"]
        subject.node.add("local:mediumHeading", _with_heading(Node([]).add("local:position", start), medium))


def _component(subject: Subject, one: Component) -> Node:
    node = Node(["bf:MediumComponent"]).add("bf:mediumOfPerformance", subject.term(one.medium, "medium"))
    node.add("bf:mediumComponentQualifier", subject.term(one.row.ref("role"), "performer_role"))
    return node.add("bf:numberOfHands", usual_form("count", one.row.text("hands")))


def _performer(subject: Subject, one: Component) -> Node:
    row = one.row
    _predicate, classes, type_predicate = _BIBFRAME_2[medium_type(row)]
    node = Node(list(classes)).add("rdfs:label", row.text("medium"))
    node.add(type_predicate, row.text("medium" if one.is_ensemble else "role"))
    node.add("local:medium", subject.term(one.medium, "medium"))
    node.add("local:role", subject.term(row.ref("role"), "performer_role"))
    return node.add("local:numberOfHands", usual_form("count", row.text("hands")))


def _add_details(subject: Subject, node: Node, one: Component, medium: Medium) -> None:
    row = one.row
    if "count" in row:
        _add_count(node, row)
    elif medium.is_counted(one):
        node.add("bf:count", "1")
    for each in (row, *one.further):
        for part in ATTACHED_PARTS:
            if ref := each.ref(part):
                note = Node(["bf:Note", f"{LC_LISTS}mnotetype/{part}"]).add("rdfs:label", ref.label)
                note.add("local:medium", subject.term(ref, "medium") if ref.uri else None)
                node.add("bf:note", note)
                if each is not row:
                    _add_count(note, each)
                    note.add("local:position", integer(one.further.index(each) + 1))
    node.add("local:voicing", row.text("voicing"))
    node.add("local:unaccompanied", TRUE if "unaccompanied" in row else None)
    if "note" in row:
        node.add("bf:note", Node(["bf:Note"]).add("rdfs:label", row.text("note")))


def _add_count(node: Node, row: Row) -> None:
    """Programs take bf:count for a number, so a range or a question mark has a property of its own."""
    text = usual_form("how_many", row.text("count"))
    node.add("bf:count" if text.isdecimal() else "local:inexactCount", text)


def _with_heading(node: Node, medium: Medium) -> Node:
    node.add("bflc:appliesTo", _applies_to(medium))
    node.add("local:alternative", TRUE if medium.is_alternative else None)
    node.add("bf:status", lc_term("mstatus/part", "bf:Status", "partial") if medium.is_partial else None)
    node.add("local:totalPerformers", _number(medium.heading.text("total")))
    return node.add("local:totalEnsembles", _number(medium.heading.text("ensembles")))


def _number(text: str) -> Text | str:
    text = usual_form("count", text)
    return integer(int(text)) if text.isascii() and text.isdecimal() and len(text) < 4 else text


def _applies_to(medium: Medium) -> Node | None:
    return Node(["bflc:AppliesTo"]).add("rdfs:label", medium.applies_to) if medium.applies_to else None


def _size(medium: Medium) -> Node | None:
    if medium.has_ensemble:
        return lc_term("ensemblesize/ensemble", "bf:EnsembleSize", "large ensemble") if medium.ensembles else None
    total = medium.total
    if not total or total > len(SIZES):
        return None
    code = SIZES[total - 1]
    return lc_term(f"ensemblesize/{code}", "bf:EnsembleSize", "solo or individual" if total == 1 else code)
