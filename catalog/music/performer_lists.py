"""The grammar of a list of performers: "2 violins, viola (or clarinet) and piano 4 hands"."""

from dataclasses import dataclass, field

from catalog.music.compounds import performer_at
from catalog.music.counts import MOST_PLAYERS, range_from
from catalog.music.forms import all_forms
from catalog.music.keys import key_name_at
from catalog.music.lexicon import Sense
from catalog.music.medium import KEYBOARDS, is_doubling, is_ensemble, is_vocal
from catalog.music.numerals import Numeral, numeral_at
from catalog.music.tokenised_text import Phrase, TokenisedText
from catalog.music.voicing_words import letters_at, parts_at, voices_of
from catalog.music.voicings import parts_voicing

_LIST_PUNCTUATION = " \n,.()[]-–/'’"
_LONGEST_LIST = 80
# "Flute (piccolo)" is one player with both, but "basset horn (clarinet)" offers a substitute.
_DOUBLED_IN_BRACKETS = ("flute", "oboe", "clarinet", "bassoon", "piano")


@dataclass(slots=True)
class Item:
    """One entry of a list, before its neighbours have settled what it means."""

    senses: list[Sense]
    start: int
    stop: int
    link: str = ""  # "or", "doubling" or "with"
    count: int | None = None
    most: int | None = None  # 6 for "4-6 voices"
    uncounted: bool = False  # RISM writes "X V" for any number of voices
    desk: int = 0  # 2 for "second violin"
    size: int | None = None  # 4 for "string quartet"
    hands: int | None = None
    solo: bool = False
    optional: bool = False
    voicing: str = ""
    divided: bool = False
    unaccompanied: bool = False
    accompanies: bool = False  # "piano accompaniment", "with piano"
    unnamed: bool = False  # the piano of "à quatre mains"
    others: list[Item] = field(default_factory=list)  # doublings and alternatives

    @property
    def term(self) -> str:
        """Its first sense."""
        return self.senses[0].value

    @property
    def is_chorus(self) -> bool:
        return is_vocal(self.term) and is_ensemble(self.term)

    def may_be(self, terms: set[str]) -> bool:
        return any(sense.value in terms for sense in self.senses)


def items_at(tokenised: TokenisedText, index: int, *, in_field: bool = False) -> list[Item]:
    """The entries that follow one another from the word on."""
    items: list[Item] = []
    link = ""
    for _ in range(_LONGEST_LIST):
        if not (item := _item_at(tokenised, index, in_field)):
            break
        if items:
            item.link = _link_to(tokenised, items[-1], item, link, in_field)
        if item.link in ("or", "doubling"):
            items[-1].others.append(item)
            items[-1].stop = item.stop
        else:
            items.append(item)
            _share_soli(tokenised, items)
        if tokenised.word(item.stop).gap.strip(_LIST_PUNCTUATION + (";:" if in_field else "")):
            break
        index, link = _past_link(tokenised, item.stop, in_field)
    return items


def _share_soli(tokenised: TokenisedText, items: list[Item]) -> None:
    """The plural in "soprano, alto, tenor, bass soli" is said of them all."""
    if not items[-1].solo or not _is_soli(tokenised.before(items[-1].stop, "performers")):
        return
    for item in reversed(items):
        if not _is_one_voice(item):
            break
        item.solo = True
        item.senses = [sense for sense in item.senses if is_vocal(sense.value)]


def _is_soli(word: Phrase | None) -> bool:
    return bool(word and word.value == "singer" and word.stop == word.start + 1)


def _is_one_voice(item: Item) -> bool:
    return not item.voicing and any(sense.value.endswith(" voice") for sense in item.senses)


def _past_link(tokenised: TokenisedText, index: int, in_field: bool) -> tuple[int, str]:
    link = ""
    for kind in ("and", "or", "doubling", "with"):
        # Greek "ή" is "or" and "η" an article; Italian "o" and "e" are also notes.
        if word := tokenised.at(index, kind):
            index, link = word.stop, "" if kind == "and" else kind
    if in_field and tokenised.word(index).folded == "w" and tokenised.word(index + 1).gap.startswith("/"):
        return index + 1, "with"
    if link in ("or", "with") and not tokenised.starts(index, "performers"):
        index = tokenised.skip(index, "for")
    return index, link


def _link_to(tokenised: TokenisedText, earlier: Item, item: Item, written: str, in_field: bool) -> str:
    """How an entry stands to the one before it. `written` is what a word between them says."""
    if written:
        return written
    if earlier.others:
        link = earlier.others[-1].link
        since = tokenised.text[tokenised.words[earlier.start].start : tokenised.words[item.start].start]
        is_next = ")" not in since and is_doubling(earlier.term, item.term)
        # "(or viola, cello)", and "flute doubling piccolo and alto flute"
        if since.count("(") > since.count(")") or (link == "doubling" and is_next):
            return link
    if tokenised.words[item.start].gap == "/":
        if is_doubling(earlier.term, item.term):
            return "doubling"
        if earlier.is_chorus and item.is_chorus:
            return "" if earlier.voicing == item.voicing else "or"
        # In a field, "SSA/piano" names two performers.
        return "or" if not in_field or {earlier.term, item.term} <= KEYBOARDS else ""
    opens_brackets = tokenised.words[item.start].gap.strip(". ") == "("
    if opens_brackets and earlier.term in _DOUBLED_IN_BRACKETS and is_doubling(earlier.term, item.term):
        return "doubling"
    return "or" if _is_bracketed_alternative(tokenised, earlier, item) else ""


def _is_bracketed_alternative(tokenised: TokenisedText, earlier: Item, item: Item) -> bool:
    """As in "Violine (Flöte) und Klavier". The brackets after "orchestra" or "voices" say what those are."""
    terms = earlier.term, item.term
    return (
        tokenised.words[item.start].gap == " ("
        and _gap_before(tokenised, item.stop).lstrip(".").startswith(")")
        and not any(is_ensemble(term) or term in ("voice", "instrument", "singer", "continuo") for term in terms)
    )


def hands_alone_at(tokenised: TokenisedText, index: int) -> Item | None:
    """ "À quatre mains", with no instrument named, is for the piano."""
    item = Item([Sense("piano", "", False)], index, index, unnamed=True)
    stop = _past_hands(tokenised, index, item)
    if not stop or (item.hands == 1 and not tokenised.starts(index, "for")):
        return None
    item.stop = stop
    return item


def _item_at(tokenised: TokenisedText, start: int, in_field: bool) -> Item | None:
    if not (
        tokenised.is_known(start) or numeral_at(tokenised, start) or letters_at(tokenised, start, in_field=in_field)
    ):
        return None
    item = Item([], start, start)
    index = start
    for _ in range(8):
        if index >= tokenised.size or tokenised.taken[index]:
            return None
        if index > start and tokenised.words[index].gap.strip(_LIST_PUNCTUATION + "°").strip(","):
            return None
        if _read_voicing(tokenised, index, item, in_field) or _read_name(tokenised, index, item, in_field):
            _read_trailers(tokenised, item, in_field)
            return item
        if (following := _past_leader(tokenised, index, item, in_field)) == index:
            return None
        index = following
    return None


def _past_leader(tokenised: TokenisedText, index: int, item: Item, in_field: bool) -> int:
    """Reads one of the words that may come before the name: a count, "solo", an article, a key."""
    if in_field and tokenised.words[index].text == "X":
        item.uncounted = True
        return index + 1
    if (numeral := numeral_at(tokenised, index)) and 0 < numeral.value <= MOST_PLAYERS:
        return _past_count(tokenised, numeral, item, in_field)
    if stop := _past_quality(tokenised, index, item):
        # "Solo, SATB" is a soloist and a chorus.
        return index if item.solo and "," in tokenised.word(stop).gap and letters_at(tokenised, stop) else stop
    if (pitch := key_name_at(tokenised, index, in_field=True)) and pitch.key.assumed and not pitch.plain_note:
        return pitch.stop  # B♭ clarinet
    for kind in ("filler", "articles", "attach"):
        if word := tokenised.at(index, kind):
            return word.stop
    return index


def _past_count(tokenised: TokenisedText, numeral: Numeral, item: Item, in_field: bool) -> int:
    index = numeral.start
    if numeral.ordinal and not tokenised.starts(index + 1, "performers"):
        item.desk = max(item.desk, numeral.value)
        return tokenised.skip(numeral.stop, "and")
    if (numeral.ordinal and numeral.written == "word") or _is_desk_with_a_stop(tokenised, numeral):
        item.desk = max(item.desk, numeral.value)
    elif not tokenised.starts(numeral.stop, "voice_parts"):
        if in_field and item.count:
            return index  # no figure may be passed over
        item.count = numeral.value
        introduced = in_field or any(tokenised.before(index, kind) for kind in ("for", "attach", "with"))
        counts = range_from(tokenised, numeral, commas=introduced)
        if counts.most > counts.least:
            item.most = counts.most
            return counts.stop
    if tokenised.word(numeral.stop).folded == "x":
        return numeral.stop + 1
    return index + 1 if tokenised.starts(index + 1, "performers") else numeral.stop


def _is_desk_with_a_stop(tokenised: TokenisedText, numeral: Numeral) -> bool:
    """ "2. Violine" is the second, where "2. Violini" are two."""
    named = tokenised.at(numeral.stop, "performers")
    if not named or numeral.value > 4 or not tokenised.words[numeral.stop].gap.startswith("."):
        return False
    return any(sense.language == "de" and not sense.plural for sense in named.senses)


def _past_quality(tokenised: TokenisedText, index: int, item: Item) -> int | None:
    """The words that may stand on either side of the name."""
    if word := tokenised.at(index, "unaccompanied"):
        item.unaccompanied = True
    elif word := tokenised.at(index, "solo"):
        item.solo = True
    elif word := tokenised.at(index, "optional"):
        item.optional = True
    elif word := tokenised.at(index, "accompaniment"):
        item.accompanies = True
    return word.stop if word else None


def _read_voicing(tokenised: TokenisedText, index: int, item: Item, in_field: bool) -> bool:
    """An entry that begins with its voicing: "SATB", "SSA soloists", "four-part chorus", "3-part mixed"."""
    letters = letters_at(tokenised, index, in_field=in_field)
    if not (voicing := letters or parts_at(tokenised, index)):
        return False
    senses, stop = [Sense("chorus", "en", False)], voicing.stop
    named = tokenised.following(stop, "performers") or tokenised.following(stop, "chorus_kinds")
    size = ensemble_size_at(tokenised, stop)
    if named and _takes_a_voicing(named.value):
        senses, stop = named.senses, named.stop
    elif letters and size and size[0] == len(voices_of(letters.text)):
        item.solo, stop = True, size[1]  # SATB quartet
    elif not letters and (named or not in_field or tokenised.words[stop - 1].folded == "parts"):
        return False  # inventions and viols come in parts too
    item.senses, item.voicing, item.stop = senses, voicing.text, stop
    return True


def _takes_a_voicing(term: str) -> bool:
    return term in ("voice", "singer") or (is_vocal(term) and is_ensemble(term))


def _read_name(tokenised: TokenisedText, index: int, item: Item, in_field: bool) -> bool:
    if (size := ensemble_size_at(tokenised, index)) and (named := _named_after(tokenised, index, *size)):
        item.senses, item.size, item.stop = named.senses, size[0], named.stop  # quatuor à cordes
        return True
    if double := tokenised.at(index, "double_chorus"):
        item.senses, item.count, item.stop = [Sense("chorus", double.senses[0].language, True)], 2, double.stop
        return True
    if not (named := performer_at(tokenised, index, exactly=in_field)):
        return False
    # "V." is a voice only after a number, and "von" a violin only in shorthand.
    folded = tokenised.words[index].folded
    is_counted = item.count or item.uncounted
    if named.stop == index + 1 and ((folded == "v" and not is_counted) or (folded == "von" and not in_field)):
        return False
    item.senses, item.stop = named.senses, named.stop
    if item.is_chorus and item.count and not item.most and _names_voices(tokenised, named):
        item.voicing, item.count = parts_voicing(item.count), None  # 4 mixed voices
    if (
        tokenised.joined(item.stop)
        and (size := ensemble_size_at(tokenised, item.stop))
        and (tokenised.parted(index) or not tokenised.on_new_line(item.stop))
    ):
        item.size, item.stop = size
    return True


def _names_voices(tokenised: TokenisedText, named: Phrase) -> bool:
    words = (tokenised.word(index).folded for index in range(named.start, named.stop))
    senses = [sense for word in words for sense in tokenised.known.phrases.get(word, {}).get("performers", ())]
    return any(sense.value == "voice" for sense in senses)


def _named_after(tokenised: TokenisedText, start: int, size: int, index: int) -> Phrase | None:
    # A duet or a terzetto "with piano" is sung to it.
    if tokenised.starts(index, "with") and (size == 2 or tokenised.starts(start, "mostly_sung")):
        return None
    after = tokenised.skip(index, "attach", "with")
    named = tokenised.following(after, "performers") if not tokenised.parted(index) else None
    # Only "with piano" and the like name an ensemble; "Trio à violon, alto et basse" starts a list.
    if named and tokenised.starts(index, "with"):
        return named if named.value == "piano" else None
    return named if named and (is_ensemble(named.value) or named.senses[0].plural or named.value == "piano") else None


def ensemble_size_at(tokenised: TokenisedText, index: int) -> tuple[int, int] | None:
    form = tokenised.at(index, "forms")
    players = form and all_forms()[form.value].players
    return (players, form.stop) if form and players else None


def _read_trailers(tokenised: TokenisedText, item: Item, in_field: bool) -> None:
    for _ in range(6):
        index = item.stop
        if tokenised.taken[index]:
            return
        stop = _past_choral_word(tokenised, index, item)
        if not stop and not tokenised.word(index).gap.strip(_LIST_PUNCTUATION):
            stop = _past_hands(tokenised, index, item) or _past_trailer(tokenised, index, item, in_field)
        if not stop:
            return
        item.stop = stop


def _past_choral_word(tokenised: TokenisedText, index: int, item: Item) -> int | None:
    """These belong to the voices before them, whatever the punctuation."""
    if is_vocal(item.term) and (word := tokenised.at(index, "unaccompanied")):
        item.unaccompanied = True
        return word.stop
    if item.voicing and (word := tokenised.at(tokenised.skip(index, "with"), "divisi")):
        item.divided = True
        return word.stop
    return None


def _past_hands(tokenised: TokenisedText, index: int, item: Item) -> int | None:
    if not item.may_be(KEYBOARDS):
        return None
    for start in (index, tokenised.skip(index, "attach", "for", "in_key")):
        if word := tokenised.at(start, "hand_counts"):
            item.hands = int(word.value)
            return word.stop
        if (
            (numeral := numeral_at(tokenised, start))
            and numeral.value <= 16
            and (word := tokenised.at(numeral.stop, "hands"))
        ):
            item.hands = numeral.value
            return word.stop
    return None


def _past_trailer(tokenised: TokenisedText, index: int, item: Item, in_field: bool) -> int | None:
    gap = tokenised.word(index).gap
    # In "SATB, optional piano" the word belongs to the next entry.
    if (word := tokenised.at(index, "optional")) and not ("," in gap and tokenised.following(word.stop, "performers")):
        item.optional = True
        return word.stop
    if item.is_chorus and (stop := _past_voicing(tokenised, index, item, in_field)):
        return stop
    if "," in gap or ("\n" in gap and tokenised.starts(index + 1, "performers")):
        return None
    if _takes_a_voicing(item.term) and (stop := _past_voicing(tokenised, index, item, in_field)):
        return stop
    if stop := _past_quality(tokenised, index, item):
        return stop
    if _is_one_voice(item) and _is_soli(tokenised.following(index, "performers")):
        item.solo = True
        return index + 1
    if word := tokenised.at(index, "filler"):
        return word.stop
    if intro := tokenised.at(index, "in_key"):
        pitch = key_name_at(tokenised, intro.stop, in_field=True)
        return pitch.stop if pitch and pitch.key.assumed and not tokenised.taken[intro.stop] else None
    if (
        "(" in gap
        and (pitch := key_name_at(tokenised, index, in_field=True))
        and ")" in _gap_before(tokenised, pitch.stop)
    ):
        return pitch.stop if pitch.key.assumed else None
    numeral = numeral_at(tokenised, index)
    return _past_number(tokenised, numeral, item) if numeral and "\n" not in gap else None


def _past_voicing(tokenised: TokenisedText, index: int, item: Item, in_field: bool) -> int | None:
    """ "Chorus (SATB)", "chorus in 4 parts", "coro a 4 voci miste"."""
    letters = letters_at(tokenised, index, in_field=in_field)
    if letters and (not item.voicing or (item.voicing[0].isdigit() and "(" in tokenised.words[index].gap)):
        item.voicing = letters.text
        return letters.stop
    if item.voicing or not item.is_chorus:
        return None
    start = tokenised.skip(index, "attach", "in_key")
    if parts := parts_at(tokenised, index) or parts_at(tokenised, start):
        item.voicing = parts.text
        return parts.stop
    numeral = numeral_at(tokenised, start)
    if not numeral or "," in tokenised.words[index].gap or not (voices := tokenised.at(numeral.stop, "performers")):
        return None
    if not _takes_a_voicing(voices.value) or not _names_voices(tokenised, voices):
        return None
    if is_ensemble(voices.value):
        item.senses = voices.senses
    item.voicing = parts_voicing(numeral.value)
    return voices.stop


def _past_number(tokenised: TokenisedText, numeral: Numeral, item: Item) -> int | None:
    """ "Violins (2)" is a count; "violin II" and "violino primo" are desks."""
    counts = range_from(tokenised, numeral, commas=True)
    if "(" in tokenised.words[numeral.start].gap and ")" in _gap_before(tokenised, counts.stop):
        if tokenised.words[numeral.start].text == "X":
            item.uncounted = True
        elif numeral.written != "figures" or not 0 < numeral.value <= MOST_PLAYERS:
            return None
        else:
            item.count = counts.least
            item.most = counts.most if counts.most > counts.least else None
        return counts.stop
    are_desks = numeral.value == 1 and 1 < counts.most <= 4 and tokenised.word(numeral.stop).gap in ("-", "–")
    if are_desks and not tokenised.following(counts.stop, "performers"):
        item.desk = counts.most  # violins 1-2
        return counts.stop
    counts_the_next = (
        not numeral.ordinal and not tokenised.parted(numeral.stop) and not tokenised.starts(numeral.stop, "and")
    )
    if not 0 < numeral.value <= 4 or counts_the_next or tokenised.starts(numeral.stop, "volume", "opus"):
        return None
    item.desk = numeral.value
    second = numeral_at(tokenised, tokenised.skip(numeral.stop, "and"))
    if (
        second
        and second.value == numeral.value + 1
        and second[3:] == numeral[3:]
        and not tokenised.following(second.stop, "performers")
    ):
        item.desk = second.value
        return second.stop
    return numeral.stop


def _gap_before(tokenised: TokenisedText, index: int) -> str:
    return tokenised.words[index].gap if index < tokenised.size else tokenised.text[tokenised.words[-1].end :][:9]
