"""What a user can say about a file that the file does not say itself."""

import codecs
import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Literal, get_args, get_origin

from ..errors import InputError

FLAGS = {"columns": "--column", "labels": "--label"}


@dataclass(frozen=True, kw_only=True)
class LoadOptions:
    """How to read a file where it cannot be told. Each is the option of `padron load` with the same name."""

    columns: Mapping[str, str] = field(default_factory=dict)
    """What the column with each heading holds."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """What to read in place of each label."""
    where: Mapping[str, str | Sequence[str]] = field(default_factory=dict)
    """By heading, the labels of the only rows to load."""
    fill: Mapping[str, str] = field(default_factory=dict)
    """The value of each column that the file lacks."""
    flow: Literal["immigration", "emigration", "internal"] | None = None
    unit: Literal["persons", "thousands", "rate", "per-thousand", "records"] | None = None
    decimal: Literal["point", "comma"] | None = None
    dates: Literal["day-first", "month-first"] | None = None
    codes: Literal["provinces", "communities"] | None = None
    missing: Literal["zero", "skip"] | None = None
    """Read missing figures as zero, or leave out the periods that have them."""
    unknown: Literal["share", "aside"] | None = None
    """What to do with people of unknown age, sex or region. They are shared out by default."""
    mismatch: Literal["parts"] | None = None
    """Load the parts even where they are far from their total."""
    as_whole: bool = False
    """Take the figures as everyone's, though the title or the labels suggest a part."""
    standard_ages: bool = False
    """Let migration that no table gives by age take a standard age pattern."""
    part: str | None = None
    """A workbook's sheet, or a zip's member."""
    encoding: str | None = None
    layout: str | PathLike[str] | None = None
    received: date | str | None = None
    """The day on which all of a file's register records were received."""
    crosswalk: str | PathLike[str] | None = None

    def __post_init__(self) -> None:
        for option in fields(self):
            value, kinds = getattr(self, option.name), get_args(option.type)
            if value is not None and kinds and get_origin(kinds[0]) is Literal and value not in get_args(kinds[0]):
                raise InputError(f"--{option.name} is {value!r}. It must be one of: {', '.join(get_args(kinds[0]))}.")
        try:
            b"a".decode(codecs.lookup(self.encoding or "utf-8").name, errors="replace")
        except (LookupError, ValueError):
            raise InputError(f"--encoding is {self.encoding!r}. Name one like utf-8, cp1252 or iso-8859-15.") from None


def given(options: LoadOptions) -> dict[str, object]:
    """The options that are set."""
    return {option.name: value for option in fields(options) if (value := getattr(options, option.name))}


def as_json(options: LoadOptions) -> str:
    """For the record of a load. A file is given by its name."""
    values = {
        name: Path(str(value)).name if name in ("layout", "crosswalk") else value
        for name, value in given(options).items()
    }
    return json.dumps(
        values,
        sort_keys=True,
        ensure_ascii=False,
        default=lambda value: dict(value) if isinstance(value, Mapping) else str(value),
    )


def refuse_options(options: LoadOptions, names: Sequence[str], subject: str) -> None:
    """An option that would do nothing is a mistake."""
    for name in given(options).keys() & set(names):
        raise InputError(f"{FLAGS.get(name, '--' + name.replace('_', '-'))} does not apply to {subject}. Leave it out.")
