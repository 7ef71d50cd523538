"""The words in which a study's numbers were typed, such as `4 years` for 35,040 hours."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from redalloc.model.errors import Key


@dataclass(frozen=True)
class TypedTexts:
    """A text is found only by the very number that it reads as, so none can go stale."""

    # By `slot`, and then by the number in the study's unit.
    texts: Mapping[str, Mapping[float, str]] = field(default_factory=dict)

    def find(self, key: Key, value: float) -> str | None:
        """Return None for a number that was typed with no unit, or that has changed since."""
        return self.texts.get(slot(key), {}).get(value)

    def joined(self, other: "TypedTexts") -> "TypedTexts":
        """Return the texts of both. Where both have one for a number, this one's is kept."""
        names = {**self.texts, **other.texts}
        return TypedTexts({x: {**other.texts.get(x, {}), **self.texts.get(x, {})} for x in names})


def slot(key: Key) -> str:
    """Return a key's dotted path. The items of a list share one."""
    return ".".join(step for step in key if isinstance(step, str))
