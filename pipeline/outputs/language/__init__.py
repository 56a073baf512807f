"""What is written for people to read: the words, numbers and dates of Spanish and of English."""

import tomllib
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Self

from ....warehouse.database import Database
from ...errors import InputError
from ...settings.presets import leaves

LANGUAGES = ("en", "es")
MISSING = "–"


@dataclass(frozen=True)
class Language:
    code: str
    words: dict[str, str]

    @classmethod
    def named(cls, code: str) -> Self:
        if code not in LANGUAGES:
            raise InputError(f"--lang is {code!r}. It must be {' or '.join(LANGUAGES)}.")
        return cls(code, leaves(tomllib.loads((Path(__file__).parent / f"{code}.toml").read_text(encoding="utf-8"))))

    def __call__(self, key: str, /, **values: object) -> str:
        return self.words[key].format(**values)

    def number(self, value: float | None, decimals: int = 0, signed: bool = False) -> str:
        """
        >>> Language.named("es").number(-1234.567, 2), Language.named("en").number(-0.4, signed=True)
        ('−1.234,57', '0')
        """
        if value is None or value != value:
            return MISSING
        rounded = round(value, decimals)
        sign = "−" if rounded < 0 else "+" * (signed and rounded > 0)
        marks = {ord(","): self("marks.thousands"), ord("."): self("marks.decimal")}
        return sign + f"{abs(rounded):,.{decimals}f}".translate(marks)

    def percent(self, share: float | None, decimals: int = 1, signed: bool = False) -> str:
        if share is None or share != share:
            return MISSING
        return self("marks.percent", number=self.number(100 * share, decimals, signed))

    def month(self, day: date) -> str:
        return self("dates.months").split()[day.month - 1]

    def day(self, day: date) -> str:
        return self("dates.day", day=day.day, month=self.month(day), year=day.year)

    def period(self, start: date, end: date) -> str:
        """Whole months of one year; `end` is the day after them.

        >>> Language.named("en").period(date(2012, 1, 1), date(2012, 10, 1))
        'January to September 2012'
        """
        last = date.fromordinal(end.toordinal() - 1)
        if (start.month, last.month) == (1, 12):
            return str(start.year)
        key = "dates.month" if start.month == last.month else "dates.span"
        return self(key, first=self.month(start), last=self.month(last), year=start.year)

    def quarter(self, period: str) -> str:
        return self("dates.quarter", ordinal=self("dates.ordinals").split()[int(period[5]) - 1], year=period[:4])

    def ages(self, first: int, last: int | None) -> str:
        key = "open" if last is None else "group" if last > first else "one" if first == 1 else "single"
        return self(f"ages.{key}", first=first, last=last)

    def area_names(self, database: Database, run_id: int) -> dict[str, str]:
        """By code, as the run's hierarchy had them."""
        return dict(
            database.rows(
                """
                select distinct regions.area, coalesce(english.name_en, area_name)
                from store.regions as regions
                left join staging.english_names as english on (regions.area, area_name, ?) = (english.area, name, 'en')
                where run_id = ?
                """,
                self.code,
                run_id,
            )
        )

    def labels(self, database: Database, subject: str) -> dict[str, str]:
        """Of each `series`, `scenario` or `indicator` that has one."""
        if subject == "indicator":
            return dict(database.rows(f"select indicator, indicator_name_{self.code} from star.dim_indicator"))
        return dict(database.rows(f"select code, name_{self.code} from staging.labels where subject = ?", subject))
