"""Wikidata, VIAF, Getty, GeoNames and Open Opus: the recordings, and no match for anything else."""

import json

from tests.double.headings import words
from tests.double.replies import as_json, html_page, recording

SPARQL_XML = "application/sparql-results+xml"


def open_opus(shared, path, parameters):
    """The dump, with only its first two composers, since all of it takes seconds to load."""
    if path != "work/dump.json":
        return html_page(404)
    dump = json.loads((shared / "reference/openopus-dump.json").read_bytes())
    return as_json(dump | {"composers": dump["composers"][:2]})


def wikidata(shared, items, path, parameters):
    """No reply of wbgetentities was recorded, so those follow Wikibase's description of its JSON."""
    if path == "w/api.php" and parameters.get("action") == "wbgetentities":
        entities = {one: items.get(one, {"id": one, "missing": ""}) for one in parameters["ids"].split("|")}
        return as_json({"entities": entities, "success": 1})
    if path != "w/api.php" or parameters.get("action") != "wbsearchentities":
        return html_page(404)
    for identifier, item in items.items():
        if (label := item["labels"]["en"]["value"]) == parameters["search"]:
            hit = {"id": identifier, "concepturi": f"http://www.wikidata.org/entity/{identifier}", "label": label}
            return as_json({"search": [hit | {"description": item["descriptions"]["en"]["value"]}], "success": 1})
    miles = recording(shared, "wikidata-wbsearchentities-miles.json")
    if parameters["search"].lower() == "miles":
        return miles
    if by_id := [item for item in json.loads(miles.body)["search"] if item["id"] == parameters["search"]]:
        return as_json({"searchinfo": {"search": parameters["search"]}, "search": by_id, "success": 1})
    return recording(shared, "wikidata-wbsearchentities-empty.json")


def viaf(shared, path, parameters):
    """AutoSuggest was never recorded. Its one cluster here is the first of the recorded search."""
    if path != "viaf/AutoSuggest":
        return html_page(404)
    name = "Benét, Stephen Vincent, 1898-1943"
    item = {
        "term": name,
        "displayForm": name,
        "nametype": "personal",
        "viafid": "100260717",
        "score": "1",
        "lc": "n50007691",
    }
    found = set(words(parameters["query"])) <= set(words(name))
    return as_json({"_comment": "synthetic", "query": parameters["query"], "result": [item] if found else None})


def getty(shared, path, parameters):
    if path != "sparql.xml":
        return html_page(404)
    asked = set(words(parameters["query"]))
    for name, wanted in {"tgn-chicago-river": {"tgn", "chicago"}, "ulan-potter-palmer": {"ulan", "palmer"}}.items():
        if wanted <= asked:
            return recording(shared, f"getty-{name}.xml", SPARQL_XML)
    return recording(shared, "getty-tgn-empty.xml", SPARQL_XML)


def geonames(shared, path, parameters):
    if not parameters.get("username"):
        return as_json({"status": {"message": "Synthetic: no account", "value": 10}})
    kentucky = recording(shared, "geonames-search-kentucky.json")
    if path == "searchJSON":
        return kentucky if parameters["q"].lower() == "kentucky" else recording(shared, "geonames-search-empty.json")
    places = {str(place["geonameId"]): place for place in json.loads(kentucky.body)["geonames"]}
    place = places.get(parameters.get("geonameId"))
    return as_json(place) if place else recording(shared, "geonames-error-with-200.json")
