"""The RDF of stored resources, once they have been read. It needs no database, so another process can make it."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from catalog.batching import batches
from catalog.formats.bibframe.mapping import Mapping
from catalog.formats.bibframe.nodes import Node, lc_term
from catalog.formats.bibframe.serialising import serialise_batch
from catalog.schema.description import Description

# Few enough that their nodes are still in the processor's cache when they are written.
_MAPPED_AT_ONCE = 50


class ReadResource(NamedTuple):
    description: Description
    is_hidden: bool
    # The paths of the records that were merged into it.
    replaces: list[str]


def as_rdf(resources: list[ReadResource], mapping: Mapping, syntax: str) -> bytes:
    """A part of a document, for `framed`."""
    return serialise_batch(_all_nodes(resources, mapping), syntax, mapping.base_url)


def _all_nodes(resources: Iterable[ReadResource], mapping: Mapping) -> Iterator[Node]:
    for some in batches(resources, _MAPPED_AT_ONCE):
        nodes = []
        for resource in some:
            nodes += nodes_for(resource, mapping)
        yield from nodes


def nodes_for(resource: ReadResource, mapping: Mapping) -> list[Node]:
    """Its node, followed by those of the records that were merged into it."""
    nodes = [mapping.node(resource.description)]
    if resource.is_hidden:
        _mark_suppressed(nodes[0])
    for old in resource.replaces:
        nodes.append(replaced_node(old, resource.description.path, mapping.base_url))
    return nodes


def replaced_node(path: str, uri: str, base_url: str) -> Node:
    successor = Node([], uri if ":" in uri else base_url + uri)
    return Node([], base_url + path).add("dcterms:isReplacedBy", successor)


def _mark_suppressed(node: Node) -> None:
    admin = dict(node.statements).get("bf:adminMetadata")
    if not isinstance(admin, Node):
        admin = Node(["bf:AdminMetadata"])
        node.add("bf:adminMetadata", admin)
    admin.add("bf:status", lc_term("mstatus/s", "bf:Status", "suppressed"))
