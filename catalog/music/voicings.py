"""A chorus's voices, as choirs write them: SSA, SATB divisi, SATB/SATB, 2 parts."""

import re

_VOICE = r"(?:Bar|Br|Mz|Ms|Ct|Tr|[SMATB])"
_LETTERS = rf"(?:\(?{_VOICE}[12]?\)?[. ]{{0,2}}){{2,12}}"
_NOTE = re.compile(
    rf"(?:(?P<letters>{_LETTERS}(?:[/+,] ?{_LETTERS}){{0,3}})"
    r"|(?P<parts>[0-9]{1,2})[- ]parts?|(?P<unison>(?i:unison)))?"
    r"[,; ]*(?P<divisi>\(?(?i:(?:with )?div(?:isi)?)\.?\)?)?"
    r"[,; ]*(?P<unaccompanied>\(?(?i:unacc(?:ompanied)?|a cap(?:p?ella|p)?)\.?\)?)?"
)
_LONGEST_NOTE = 60
DIVISI = " divisi"


def parts_voicing(parts: int) -> str:
    """For a chorus of which only the number of parts is given."""
    return "unison" if parts == 1 else f"{parts} parts"


def read_choral_note(text: str) -> tuple[str, bool]:
    """The voicing in its usual form, and whether it is unaccompanied. Neither, if the text says anything else."""
    found = _NOTE.fullmatch(text.strip()) if len(text) <= _LONGEST_NOTE else None
    if not found:
        return "", False
    voicing = ""
    if found["letters"]:
        voicing = re.sub("[+,]", "/", re.sub("[. ]", "", found["letters"]))
    elif found["parts"] or found["unison"]:
        voicing = parts_voicing(int(found["parts"] or 1))
    if found["divisi"]:
        voicing = (voicing + DIVISI).strip()
    return voicing, bool(found["unaccompanied"])


def voicings_within(text: str) -> list[str]:
    """As typed or in its usual form, and also without "divisi": a search for SATB should find SATB divisi."""
    voicing = read_choral_note(text)[0] or text
    return list(dict.fromkeys([voicing, voicing.removesuffix(DIVISI)]))
