"""Performers written in brief, for comparing."""


def in_brief(performers):
    """Such as "2 violin; mixed chorus (SATB) unaccompanied; flute+piccolo; violin/oboe"."""
    entries = []
    for one in performers:
        entry = "/".join(("+".join((one.term, *one.doubling)), *one.alternatives))
        if one.how_many != (1, 1):
            entry = f"{one.how_many} {entry}"
        if one.voicing:
            entry += f" ({one.voicing})"
        for mark in ("unaccompanied", "solo", "optional"):
            if getattr(one, mark):
                entry += f" {mark}"
        entries.append(entry)
    return "; ".join(entries)
