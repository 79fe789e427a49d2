from dataclasses import dataclass, field


@dataclass(slots=True)
class Concept:
    """A term as a file or a service describes it. What is empty was not stated."""

    uri: str
    vocabulary: str
    label: str
    labels: dict[str, str] = field(default_factory=dict)
    type: str = ""
    note: str = ""
    variants: list[str] = field(default_factory=list)
    broader: list[str] = field(default_factory=list)
    deprecated: bool = False
    replaced_by: list[str] = field(default_factory=list)
