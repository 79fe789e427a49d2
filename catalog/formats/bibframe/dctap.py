import csv
import io

from catalog.formats.bibframe.constraints import constraints
from catalog.formats.spreadsheet.cells import guarded
from catalog.languages import other_languages
from catalog.schema.profile import Profile

_COLUMNS = (
    *("shapeID", "propertyID", "propertyLabel", "mandatory", "repeatable", "valueNodeType", "valueShape", "note"),
    *(*(f"propertyLabel@{code}" for code in other_languages()), "profileNumber", "origin"),
)


def dctap(profile: Profile) -> bytes:
    """The profile as a DC Tabular Application Profile. A shape is named by its class."""
    all_constraints = constraints(profile)
    shapes = list(dict.fromkeys(["bf:Work", "bf:Instance", "bf:Item", *(one.on for one in all_constraints)]))
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for one in sorted(all_constraints, key=lambda one: shapes.index(one.on)):
        spec = one.spec
        row = [one.on, one.property, spec.names["en"] if spec else "", str(one.mandatory).lower()]
        row += [str(one.repeatable).lower(), "literal" if one.literal else "IRI bnode"]
        row += [next((name for name in one.classes if name in shapes), "")]
        if spec:
            row += [
                spec.help.get("what", {}).get("en", ""),
                *(spec.names.get(code, "") for code in other_languages()),
                str(spec.number or ""),
                spec.origin,
            ]
        writer.writerow([guarded(cell) for cell in row] + [""] * (len(_COLUMNS) - len(row)))
    return text.getvalue().encode()
