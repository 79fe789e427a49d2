"""What a public page says of its subject in other forms: as a formatted description, and for search engines."""

import json
from typing import Any

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from catalog.discovery.pages.names import NamePage
from catalog.discovery.pages.records import RecordPage
from catalog.discovery.pages.terms import TermPage
from catalog.formats import schema_org
from catalog.formats.describing import CITATIONS, in_each_style
from catalog.formats.outgoing import Outgoing
from catalog.schema.description import Level, Ref

register = template.Library()

# With these escaped, no text can end the element or open a comment in it.
_INERT = {ord(sign): f"\\u{ord(sign):04X}" for sign in "<>&"}


@register.inclusion_tag("discovery/describing/fold.html")
def formatted_descriptions(page: RecordPage) -> dict[str, Any]:
    descriptions = in_each_style(_outgoing(page))
    return {"descriptions": descriptions, "citations": CITATIONS, "identifier": page.resource.identifier}


@register.simple_tag
def record_data(page: RecordPage, base_url: str) -> SafeString:
    record = _outgoing(page)
    if page.resource.level == Level.WORK:
        return _data_block(schema_org.work_thing(record.work, base_url))
    copies = [schema_org.copy_thing(one, record, base_url) for one in record.items if one.path == page.resource.path]
    return _data_block(copies[0] if copies else schema_org.edition_thing(record, base_url))


@register.simple_tag
def heading_data(page: NamePage | TermPage, base_url: str) -> SafeString:
    said = {"alternateName": [str(value) for line in page.forms for value in line.values], "description": page.note}
    if isinstance(page, TermPage):
        return _data_block(schema_org.term_thing(Ref(page.title, page.ref.uri), base_url, **said))
    person = page.person
    outside = person.outside_uris() if person.agent else []
    return _data_block(
        schema_org.name_thing(Ref(page.title, person.uri, person.type), base_url, sameAs=outside, **said)
    )


def _outgoing(page: RecordPage) -> Outgoing:
    work, *below = page.untranslated
    return Outgoing(work, below[0] if below else None, below[1:])


def _data_block(thing: schema_org.Thing) -> SafeString:
    """Browsers never run a script element of this type, so the content security policy has nothing against it."""
    data = json.dumps({"@context": "https://schema.org"} | thing, ensure_ascii=False).translate(_INERT)
    return format_html('<script type="application/ld+json">{}</script>', mark_safe(data))
