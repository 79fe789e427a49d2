"""Authority records, written for the tests."""

BEETHOVEN = "Beethoven, Ludwig van, 1770-1827"
SONATA = "100|aBeethoven, Ludwig van,|d1770-1827.|tSonatas,|mpiano,|nno. 23, op. 57,|rF minor"


def authority(*fields, number="1"):
    """Each field is a tag and its subfields, each after a bar."""
    written = ""
    for field in fields:
        tag, *subfields = field.split("|")
        inner = "".join(f'<subfield code="{one[0]}">{one[1:]}</subfield>' for one in subfields)
        first = "1" if tag in ("100", "400") else "0"
        written += f'<datafield tag="{tag}" ind1="{first}" ind2=" ">{inner}</datafield>'
    head = f'<leader>00000nz  a2200000n  4500</leader><controlfield tag="001">{number}</controlfield>'
    return f'<record xmlns="http://www.loc.gov/MARC21/slim">{head}{written}</record>'.encode()
