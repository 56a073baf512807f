"""An English template with typed placeholders, which reads a text, and the translation that writes it again."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from .values import Value

PLACEHOLDER = re.compile(r"\{(\w+)(?::([^{}]+))?\}")
MOST_ENDS = 32
"""The places where a placeholder is tried to end. With a bound, the work grows only as the text's length does."""

Read = Callable[[str, str], Value | None]
"""From a type's name and some English, the translation, or nothing if the text is not of that type."""


@dataclass(frozen=True)
class Template:
    english: str
    translation: str
    literals: tuple[str, ...]
    """The English before, between and after the placeholders."""
    types: dict[str, str]
    """By placeholder, in their English order."""

    @classmethod
    def of(cls, english: str, translation: str) -> Self:
        found, literals = PLACEHOLDER.findall(english), tuple(PLACEHOLDER.split(english)[::3])
        types = {name: type_name or name for name, type_name in found}
        if len(types) < len(found) or not all(literals[1:-1]):
            raise ValueError(f"In {english!r}, each placeholder needs its own name, and some text before the next.")
        used = PLACEHOLDER.findall(translation)
        if {name for name, _ in used} != types.keys() or any(forms and forms.count("|") != 1 for _, forms in used):
            raise ValueError(f"The translation of {english!r} must use its placeholders, as {{a}} or {{a:one|many}}.")
        return cls(english, translation, literals, types)

    def translate(self, text: str, read: Read) -> str | None:
        """
        >>> template = Template.of("In {count:text} area(s)", "En {count} {count:área|áreas}")
        >>> [template.translate(text, lambda _, part: Value(part, part == "1")) for text in ("In 1 area(s)", "In 1")]
        ['En 1 área', None]
        """
        values = self._values(text, read)
        if values is None:
            return None

        def written(placeholder: re.Match[str]) -> str:
            value, forms = values[placeholder[1]], placeholder[2]
            return forms.split("|")[not value.is_one] if forms else value.text

        return PLACEHOLDER.sub(written, self.translation)

    def _values(self, text: str, read: Read) -> dict[str, Value] | None:
        if not self.types:
            return {} if text == self.english else None
        first, *between, last = self.literals
        if not (text.startswith(first) and text.endswith(last)):
            return None
        body, placeholders = text[len(first) : len(text) - len(last)], list(self.types.items())
        dead_ends: set[tuple[int, int]] = set()

        def values_from(number: int, start: int) -> dict[str, Value] | None:
            if (number, start) in dead_ends:
                return None
            dead_ends.add((number, start))
            name, type_name = placeholders[number]
            if number == len(between):
                value = read(type_name, body[start:])
                return None if value is None else {name: value}
            end = start
            for _ in range(MOST_ENDS):
                if (end := body.find(between[number], end + 1)) < 0:
                    break
                value = read(type_name, body[start:end])
                if value is not None and (rest := values_from(number + 1, end + len(between[number]))):
                    return {name: value} | rest
            return None

        return values_from(0, 0)
