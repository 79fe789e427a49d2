"""The families of works in a file, found without a catalogue."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from django.utils.translation import gettext as _

from catalog.errors import PartbookError
from catalog.formats.detecting import open_records
from catalog.formats.incoming import Damaged, Incoming, IncomingAuthority
from catalog.formats.terms import shipped_term
from catalog.importing.match_features import evidence_of_each
from catalog.importing.report import Report
from catalog.matching.clustering import Clusters, cluster
from catalog.matching.evidence import FIELDS_READ, Evidence, evidence_of
from catalog.schema.description import Description
from catalog.schema.profile import shipped_profile
from catalog.schema.wording import title_of

_LONGEST_LABEL = 80


@dataclass
class Grouping:
    """Takes a file's records one at a time, and keeps only their evidence."""

    evidence: list[Evidence] = field(default_factory=list)
    variants: dict[str, list[str]] = field(default_factory=dict)
    # Pairs that the file itself puts under one Work.
    together: list[tuple[int, int]] = field(default_factory=list)
    _by_path: dict[str, int] = field(default_factory=dict)

    def add(self, above: list[Description]) -> int:
        """Takes a Work and any edition, and gives their place."""
        self.note_path(above[0].path, place := len(self.evidence))
        self.evidence.append(evidence_of(above[0], above[1:]))
        return place

    def note_path(self, path: str, place: int) -> None:
        if path and self._by_path.setdefault(path, place) != place:
            self.together.append((self._by_path[path], place))

    def clusters(self) -> Clusters:
        return cluster(self.evidence, variants=self.variants, together=self.together)


def read_for_matching(
    path: Path, encoding: str, report: Report, tell: Callable[[float], None]
) -> Iterator[Incoming | IncomingAuthority]:
    with open_records(path) as file:
        for entry in file.entries(shipped_profile(), shipped_term, encoding, only=FIELDS_READ):
            if isinstance(entry, Damaged):
                report.note_read(entry)
                continue
            report.read += 1
            yield entry
            if report.read % 200 == 0:
                tell(file.share_read)
    if report.read == report.counts["damaged"]:
        causes = [cause for _position, cause in report.damaged[:1]]
        raise PartbookError(" ".join([_("No record in the file could be read."), *causes]))


def levels_of(entry: Incoming | IncomingAuthority) -> list[Description]:
    """Its Work and its edition, as far as it has them."""
    return [one for one in (entry.work, entry.instance if isinstance(entry, Incoming) else None) if one]


def number_of(entry: Incoming | IncomingAuthority) -> str:
    """A record without a control number goes by its position."""
    return entry.control_number or f"#{entry.position}"


def families_of(entries: Iterable[Incoming | IncomingAuthority]) -> Iterator[tuple[str, str]]:
    """Each record's number, with a name for its family that no other family has."""
    grouping, numbers, titles = Grouping(), list[str](), list[str]()

    def records() -> Iterator[list[Description]]:
        for entry in entries:
            if above := levels_of(entry):
                grouping.note_path(above[0].path, len(numbers))
                numbers.append(number_of(entry))
                titles.append(next(filter(None, map(title_of, above)), "")[:_LONGEST_LABEL])
                yield above
            elif isinstance(entry, IncomingAuthority):
                grouping.variants.setdefault(entry.heading.label, []).extend(entry.variants)

    grouping.evidence = list(evidence_of_each(records()))
    labels: dict[int, str] = {}
    used: Counter[str] = Counter()
    for number, head in zip(numbers, grouping.clusters().families, strict=True):
        if head not in labels:
            evidence = grouping.evidence[head]
            name = evidence.names[0].text if evidence.names and not evidence.is_uniform else titles[head]
            label = " ".join(f"{evidence.composer} / {name}".strip(" /").replace("#", "").split()) or "Untitled"
            used[label] += 1
            labels[head] = f"{label} #{used[label]}" if used[label] > 1 else label
        yield number, labels[head]
