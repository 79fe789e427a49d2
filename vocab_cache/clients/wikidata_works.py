"""What a Wikidata item states of a musical work, in its English labels."""

import json
import re
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

from vocab_cache.transport import Request

_KEY, _INSTRUMENTATION, _OPUS, _CODE, _INCEPTION, _QUANTITY = "P826", "P870", "P10855", "P528", "P571", "P1114"
_CATALOGUE = "P972"
_PRECISION_OF_A_YEAR = 9
# The most that one request may ask for.
_MOST_ITEMS = 50

type Statement = dict[str, Any]


@dataclass(frozen=True)
class WorkStatements:
    keys: list[str]
    opus_numbers: list[str]
    catalogue_codes: list[str]
    years: list[str]
    # Each with its number, or with nothing if that is not stated.
    instruments: list[tuple[str, str]]


def work_statements(identifier: str) -> Generator[Request, bytes, WorkStatements]:
    """Keys and instruments are items too, so their labels take a second request."""
    entities = yield from _entities([identifier], "claims")
    # A merged item answers under the identifier of the other.
    item_found: dict[str, Any] = next(iter(entities.values()), {})
    claims = item_found.get("claims") or {}
    keys, instruments = _plain(claims, _KEY), _plain(claims, _INSTRUMENTATION, _QUANTITY)
    labels: dict[str, str] = {}
    if wanted := sorted({_value(one)["id"] for one in keys + instruments})[:_MOST_ITEMS]:
        for item, entity in (yield from _entities(wanted, "labels")).items():
            labels[item] = str((entity.get("labels") or {}).get("en", {}).get("value", ""))
    return WorkStatements(
        keys=[labels.get(_value(one)["id"], "") for one in keys],
        opus_numbers=[str(_value(one)) for one in _plain(claims, _OPUS)],
        catalogue_codes=[str(_value(one)) for one in _plain(claims, _CODE, _CATALOGUE)],
        years=[_year(_value(one)) for one in _plain(claims, _INCEPTION)],
        instruments=[(labels.get(_value(one)["id"], ""), _quantity(one)) for one in instruments],
    )


def _entities(identifiers: list[str], props: str) -> Generator[Request, bytes, dict[str, Any]]:
    parameters = {"action": "wbgetentities", "format": "json", "languages": "en", "props": props}
    body = yield Request("w/api.php", parameters | {"ids": "|".join(identifiers)})
    return dict(json.loads(body)["entities"])


def _plain(claims: dict[str, Any], property: str, harmless: str = "") -> list[Statement]:
    """Those of the best rank. Any other qualifier may say "circa", or "of the second movement"."""
    statements = claims.get(property, [])
    rank = "preferred" if any(one["rank"] == "preferred" for one in statements) else "normal"
    found = []
    for one in statements:
        is_plain = set(one.get("qualifiers", ())) <= {harmless}
        if one["rank"] == rank and one["mainsnak"]["snaktype"] == "value" and is_plain:
            found.append(one)
    return found


def _value(statement: Statement) -> Any:
    return statement["mainsnak"]["datavalue"]["value"]


def _year(time: dict[str, Any]) -> str:
    found = re.match(r"\+(\d{4})-", time["time"])
    return found[1] if found and time["precision"] >= _PRECISION_OF_A_YEAR else ""


def _quantity(statement: Statement) -> str:
    for snak in statement.get("qualifiers", {}).get(_QUANTITY, []):
        if snak["snaktype"] == "value":
            return str(snak["datavalue"]["value"]["amount"]).removeprefix("+")
    return ""
