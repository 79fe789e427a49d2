"""The formats of notated music that a cataloguer names in an extent, a statement or a heading."""

import re
from functools import lru_cache

from catalog.music.text import fold

SCORE, PART = "score", "part"
_LONGEST = 300
# In folded spelling. The first that fits is taken, so the plain score comes last.
_SCORES = {
    "": r"partitions? choregr\w*|parties en regard",
    "vocal score": r"vocal ?scores?|voice scores?|k?c?lavier ?ausz(?:ug|uge)?(?! (?:ohne text|zu \w+ handen))"
    r"|partitions? (?:pour )?(?:chant (?:et )?piano\w*|piano (?:et )?chant)|partitions? (?:de chant|vocales?)"
    r"|reductions? (?:pour )?(?:chant|piano (?:et )?chant)"
    r"|spartit[oi]|riduzione per canto|partituras? voca(?:l|les|is)|reduc(?:cion|ao) para (?:canto|voz)"
    r"|pianouittreksel|клавир(?:ы|а|аусцуг)?|σπαρτιτ[οα]",
    "study score": r"(?:study|miniature|min|pocket) scores?|(?:studien|taschen|zak|studie)partit(?:ur|uren|uur)"
    r"|partitions? (?:de poche|d ?etude)|partitur[ae] (?:tascabil[ei]|da studio)|partiturin[ae]"
    r"|partituras? de (?:bolsillo|bolso|estudio|estudo)|карманн\w+ партитур\w*|παρτιτουρ\w+ (?:τσεπησ|μελετησ)",
    "chorus score": r"(?:chorus|choral|choir) scores?|[ck]h?oo?rpartit(?:ur|uren|uur)|partitions? de choeurs?"
    r"|partitur[ae]s? (?:del? coro|coral(?:e|es|i)?)|хоров\w+ партитур\w*|παρτιτουρ\w+ χορωδιασ",
    "piano conductor part": r"piano conduct(?:or|eur)|klavierdirektion\w*|klavier direktionsstimmen?",
    "violin conductor part": r"violin conductor|violon conducteur|violindirektion\w*|violin direktionsstimmen?",
    "piano score": r"piano(?:forte)? (?:scores?|reductions?)|klavierbearbeitung(?:en)?|k?c?lavier ?auszug"
    r"|(?:reductions?|partitions?) (?:pour |de )?piano|riduzione (?:per pianoforte|pianistica)"
    r"|reduc(?:cion|ao) (?:para|de) piano|αναγωγη για πιανο",
    "condensed score": r"(?:condensed|short|close|reduced) scores?|particell|partitions? (?:reduites?|condensees?)"
    r"|partitur[ae]s? (?:ridott[ae]|condensat[ae]|reducidas?|reduzidas?|abreviadas?)|дирекцион\w*",
    "choir book": r"choir ?books?|chorbuch(?:er)?|livres? de choeur|libr[oi] coral[ei]|li[bv]ros? de (?:coro|facistol)",
    "table book": r"table ?books?",
    SCORE: r"scores?|\w*partit(?:ur|uur|uren|ura|uras|ure|ion|ions)?|part d ?orch\w*|conducteur"
    r"|партитур\w*|παρτιτουρ\w+",
}
_SCORE_WORDS = [(label, re.compile(rf"\b(?:{words})\b")) for label, words in _SCORES.items()]
# The same words count voices and name a work's divisions, so they must stand alone: not "in 2 parts" or "part 1".
_PART_WORDS = re.compile(
    r"(?:(?!(?:for|in|fur|zu|a|en|pour|per|para|для|на|για|σε|first|second|third|last|erste|zweite|premiere|seconde"
    r"|deuxieme|prima|seconda|primera|segunda|hohe|mittlere|tiefe)\b)[^\W\d]+ |\d+ ){0,4}"
    r"(?:parts?|part ?books?|\w*stimmen?|stimmensatz|stimmbuch(?:er)?|stimmhefte?|parties?|partes?|parti"
    r"|partich?ell?[ae]s?|partij(?:en)?|парти[ия]|голоса|голосов|παρτ(?:α|εσ))"
    r"(?!\w| (?:[\divx]+|one|two|three|premiere|seconde|prima|seconda)\b| en \d)"
)
_BETWEEN_UNITS = re.compile(r"[+;,:=/&]|\b(?:and|with|und|mit|et|avec|e|y|con|и|και)\b(?! (?:piano|chant))", re.I)
_BRACKETED = re.compile(r"\([^()]*\)")
_ABBREVIATED_SCORE = re.compile(r"(?<![\d\w] )\bpart\.(?= ?(?:et|\+|und) )", re.IGNORECASE)


def formats_in(text: str) -> tuple[str, ...]:
    """Their headings, in the order of the text."""
    # Extents differ mostly in their figures.
    return _formats(re.sub("[0-9]+", "2", text[:_LONGEST]))


@lru_cache(maxsize=8192)
def _formats(text: str) -> tuple[str, ...]:
    """Round brackets only describe what stands before them, unless that is a carrier: 1 online resource (1 score)."""
    text = _ABBREVIATED_SCORE.sub("partition", text.replace("[", "").replace("]", ""))
    outside = _BRACKETED.sub(";", _BRACKETED.sub(";", text))
    return _in_units(outside) or _in_units(re.sub("[()]", ";", text))


def _in_units(text: str) -> tuple[str, ...]:
    labels = (_label(fold(unit)) for unit in _BETWEEN_UNITS.split(text))
    return tuple(dict.fromkeys(filter(None, labels)))


def _label(unit: str) -> str:
    for label, words in _SCORE_WORDS:
        if words.search(unit):
            return label
    return PART if _PART_WORDS.match(unit) else ""
