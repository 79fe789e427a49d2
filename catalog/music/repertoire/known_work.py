from collections.abc import Callable, Sequence
from dataclasses import dataclass

from catalog.music.medium import Performer
from catalog.music.preferred_titles import build_preferred_title


@dataclass(frozen=True, slots=True)
class KnownWork:
    """What one source says of a work in its original form. Numbers and the key are in their usual forms."""

    composer: str  # a heading
    source: str  # its name, as it is stored with a value
    title: str = ""  # empty for a work that goes by its form, such as a sonata
    has_original_title: bool = True  # False if the source may give a translation
    other_titles: tuple[str, ...] = ()  # translations and nicknames
    form: str = ""  # in the plural: "Sonatas"
    serial: str = ""
    opus: str = ""
    thematic: tuple[str, ...] = ()
    key: str = ""
    medium: tuple[Performer, ...] = ()
    date: str = ""  # of composition

    @property
    def preferred_title(self) -> str:
        built = build_preferred_title(
            form=self.form,
            distinctive_title=self.title,
            performers=self.medium,
            serial=self.serial,
            opus=self.opus,
            thematic=self.thematic,
            key=self.key,
        )
        return built or ""


# Is given a composer's heading, with dates if they are known.
type WorksOf = Callable[[str], Sequence[KnownWork]]
