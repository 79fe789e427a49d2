"""The format of the music: score, parts, vocal score."""

from collections.abc import Iterator

from catalog.music.proposals import Kind, Proposal, propose
from catalog.music.tokenised_text import Phrase, TokenisedText


def find_formats(tokenised: TokenisedText) -> Iterator[Proposal]:
    after_format = -1
    for word in tokenised.every("formats"):
        if tokenised.taken[word.start] or not _is_a_statement(tokenised, word, after_format):
            continue
        tokenised.take(
            after_format if tokenised.skip(after_format, "and", "with") == word.start else word.start, word.stop
        )
        after_format = word.stop
        sense = tokenised.likeliest(word.senses)
        yield propose(tokenised, Kind.FORMAT, sense.value, word.start, word.stop, language=sense.language)


def _is_a_statement(tokenised: TokenisedText, word: Phrase, after_format: int) -> bool:
    """Tells "Score and parts" from "in four parts", "für drei Stimmen" and "Settling the score"."""
    if word.stop - word.start > 1 or word.value not in ("score", "part", "vocal score"):
        return True
    if (
        after_format >= 0
        and tokenised.skip(after_format, "and", "with", "cardinals")
        + (tokenised.word(word.start - 1).number is not None)
        == word.start
    ):
        return True
    opens = tokenised.parted(word.start) or tokenised.taken[word.start - 1]
    closes = (
        tokenised.parted(word.stop)
        or tokenised.starts(word.stop, "and", "with", "by", "for")
        or tokenised.taken[word.stop]
    )
    if word.value == "part":
        return opens and tokenised.parted(word.stop) and word.start > 0
    return (opens and closes) or (
        closes
        and bool(tokenised.every("forms"))
        and not tokenised.before(word.start, "articles")
        and not tokenised.before(word.start, "for")
    )
