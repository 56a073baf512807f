"""Layouts: where each column is in a file of records that has no usable header."""

import re
import tomllib
from datetime import date
from functools import cache
from pathlib import Path
from typing import Annotated, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from ...errors import InputError
from .text import read_text

MATCHING_SHARE = 0.9
"""Of a file's first lines, for it to be taken as one of INE's."""


class _Strict(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


def _as_list(value: object) -> object:
    return [str(item) for item in (value if isinstance(value, list) else [value])]


class LayoutColumn(_Strict):
    at: Annotated[list[str], BeforeValidator(_as_list), Field(min_length=1)]
    """Positions like 12-15 from 1, a delimited file's column numbers, or its headings. Several are joined."""
    prefix: str = ""
    values: dict[str, str] = {}
    """Replacements for the text."""
    otherwise: str | None = None
    """What any text that is not in `values` becomes."""
    keep: list[str] = []
    """If given, only records with one of these count."""
    date_format: str | None = None


def _as_column(value: object) -> object:
    return value if isinstance(value, dict) else {"at": value}


class Layout(_Strict):
    columns: dict[str, Annotated[LayoutColumn, BeforeValidator(_as_column)]] = Field(min_length=1)
    name: str = "a layout"
    delimiter: str | None = Field(None, min_length=1, max_length=1, pattern='[^"\r\n]')
    header: bool = False
    skip_lines: int = Field(0, ge=0, le=100)
    record_length: int | None = Field(None, gt=0, le=10**6)
    date_format: str | None = None
    received_date: date | None = None
    note: str = ""

    @model_validator(mode="after")
    def _has_places(self) -> Self:
        if self.header and not self.delimiter:
            raise ValueError("header needs a delimiter. For a fixed-width file, use skip_lines")
        for name, column in self.columns.items():
            for at in column.at:
                first, last = span(at) or (0, 0)
                if self.delimiter and not self.header and not 0 < first == last:
                    raise ValueError(f"columns.{name} is at {at!r}. Give a column's number, or set header = true")
                if not self.delimiter and not 0 < first <= last <= (self.record_length or last):
                    raise ValueError(f"columns.{name} is at {at!r}. Give positions in the record from 1, like 12-15")
        return self


class IneLayout(Layout):
    kind: str
    pattern: str
    """How each record begins, or else the header."""

    def fits(self, lines: list[str]) -> bool:
        lines = lines[:1] if self.header else [line for line in lines if line.strip()]
        matching = sum(re.match(self.pattern, line) is not None for line in lines)
        return matching > 0 and matching >= MATCHING_SHARE * len(lines)


def span(at: str) -> tuple[int, int] | None:
    found = re.fullmatch(r"\s*(\d{1,7})(?:\s*-\s*(\d{1,7}))?\s*", at, re.ASCII)
    return (int(found[1]), int(found[2] or found[1])) if found else None


def read_layout(path: Path) -> Layout:
    try:
        return Layout.model_validate(tomllib.loads(read_text(path)))
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not valid TOML: {error}. padron template layout writes an example.") from None
    except ValidationError as error:
        first = error.errors()[0]
        key, reason = ".".join(map(str, first["loc"])), first["msg"].removeprefix("Value error, ")
        raise InputError(
            f"{path}: {f'{key}: ' * bool(key)}{reason}. padron template layout writes an example."
        ) from None


def ine_layout(lines: list[str]) -> IneLayout | None:
    """The layout of INE's microdata that a file's first lines follow."""
    return next((layout for layout in _ine_layouts() if layout.fits(lines)), None)


@cache
def _ine_layouts() -> list[IneLayout]:
    content = tomllib.loads(Path(__file__).with_name("ine_layouts.toml").read_text(encoding="utf-8"))
    return [IneLayout.model_validate(layout) for layout in content["layouts"]]
