"""Translating the English that a run stores, by matching it against the templates of `messages.LANGUAGE.toml`."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Self

from . import Language
from .templates import Template
from .values import READERS, Value

STORED_LANGUAGE = "en"
LIST = " list"


@dataclass(frozen=True)
class Message:
    text: str
    language: str
    """The code of the one that it is in."""


@dataclass(frozen=True)
class Catalogue:
    say: Language
    conjunction: str
    tables: dict[str, list[Template]]
    """In each, the templates with the most words of their own come first."""

    @classmethod
    def of(cls, say: Language, conjunction: str, entries: Mapping[str, Mapping[str, str]]) -> Self:
        tables = {
            name: sorted((Template.of(*each) for each in table.items()), key=lambda own: -len("".join(own.literals)))
            for name, table in entries.items()
        }
        for template in (template for table in tables.values() for template in table):
            if unknown := {name.removesuffix(LIST) for name in template.types.values()} - {*READERS, *tables}:
                raise ValueError(f"In {template.english!r}, {min(unknown)} is neither a type nor a table.")
        return cls(say, conjunction, tables)

    def translate(self, table: str, text: str) -> Message:
        """A text that fits none of the table's templates stays in English.

        >>> catalogue("es").translate("hypothesis", "1.25 in 2036, 1.3 in 2071")
        Message(text='1,25 en 2036 y 1,3 en 2071', language='es')
        """
        found = self._phrase(table, text) if self.tables else None
        return Message(text, STORED_LANGUAGE) if found is None else Message(found.text, self.say.code)

    def _read(self, type_name: str, text: str) -> Value | None:
        if type_name.endswith(LIST):
            return self._list(type_name.removesuffix(LIST), text)
        return READERS[type_name](self.say, text) if type_name in READERS else self._phrase(type_name, text)

    def _phrase(self, table: str, text: str) -> Value | None:
        found = (template.translate(text, self._read) for template in self.tables[table])
        return next((Value(each) for each in found if each is not None), None)

    def _list(self, type_name: str, text: str) -> Value | None:
        """Items between commas, and perhaps the count of those that `macros.listed` left out."""
        listed, _, tail = text.rpartition(" and ")
        more = self._phrase("more", tail) if listed else None
        listed = listed if more else text
        if type_name == "text":  # A name may hold a comma itself, so these are not taken apart.
            items, is_one = [listed], ", " not in listed
        else:
            items = []
            for part in listed.split(", "):
                if (item := self._read(type_name, part)) is None:
                    return None
                items.append(item.text)
            is_one = len(items) == 1
        *others, last = [*items, more.text] if more else items
        separator = "; " if any("," in item for item in items) else ", "
        return Value(f"{separator.join(others)} {self.conjunction} {last}" if others else last, is_one and not more)


@cache
def catalogue(code: str) -> Catalogue:
    say = Language.named(code)
    if code == STORED_LANGUAGE:
        return Catalogue(say, "", {})
    entries = tomllib.loads((Path(__file__).parent / f"messages.{code}.toml").read_text(encoding="utf-8"))
    return Catalogue.of(say, entries.pop("conjunction"), entries)
