"""From strips of labels to axes of members."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

import numpy as np
import pandas as pd

from ...errors import InputError
from ..formats.table import Table
from ..vocabulary.ages import ALL_AGES, recognise_ages
from ..vocabulary.countries import recognise_countries
from ..vocabulary.dates import (
    FIRST_YEAR,
    LAST_YEAR,
    UNKNOWN_WEEK,
    WEEKS,
    Period,
    date_order,
    months_of,
    recognise_periods,
    week_number,
    with_century,
)
from ..vocabulary.guide import Guide
from ..vocabulary.members import UNKNOWN, Member, single, whole
from ..vocabulary.people import ALL_ORDERS, BOTH_SEXES, recognise_orders, recognise_sexes
from ..vocabulary.statuses import Status
from ..vocabulary.words import mentions, says
from .cells import Axis, Cells
from .event_dates import periods_of_dates
from .roles import PLACES, function_named
from .selection import Selection
from .strips import Strip

ALL_MONTHS = whole(range(1, 13))
ALL_WEEKS = whole(WEEKS)
ALL_YEARS = whole(range(FIRST_YEAR - 150, LAST_YEAR + 1))
HOME_VALUES = {"nationality": "national", "birthplace": "native", "other_country": "national"}
EXPECTED = {
    "period": "a year, a quarter like 2012T3, a month like 2012M09, a week like 2012W07, or a date like 2012-09-30",
    "month": "a month's number or name, or a quarter like T3",
    "week": "an ISO week's number, from 1 to 53",
    "sex": "M or F, or a word like Hombres or women",
    "age": "an age like 30, a group like 30-34, or an open group like 85+",
    "birth_year": "a year",
    "birth_order": "a number from 1 to 30",
    "birthplace": "native, foreign or a country",
    "nationality": "national, foreign or a country",
    "other_country": "a country",
    "measure": "a life table's function, like qx",
    **dict.fromkeys(PLACES, "a code or name of ref.regions; for a retired code, add --crosswalk FILE"),
}


@dataclass(frozen=True)
class _Reading:
    """A strip, with the member of each of its texts."""

    strip: Strip
    members: Sequence[Member]


def _months(span: range) -> Member:
    return ALL_MONTHS if len(span) == 12 else Member(span[0] if len(span) == 1 else None, frozenset(span))


def _week(number: int | None) -> Member:
    return ALL_WEEKS if number is None else UNKNOWN if number == UNKNOWN_WEEK else single(number)


class AxisBuilder:
    def __init__(self, table: Table, kind: str, selection: Selection, guide: Guide) -> None:
        self.table, self.kind, self.guide, self.counts_records = table, kind, guide, table.counts_records
        self.rows, self.context = selection.labelled.rows, selection.context
        self.strips = list(zip(selection.labelled.strips, selection.roles, strict=True))
        self.description: list[str] = []

    def build(self) -> Cells:
        """An axis whose meaning is not known is called `other:` or `sum:` and its heading."""
        readings: dict[str, list[_Reading]] = {}
        for strip, role in self._joined():
            if role == "status":
                self.description.append(f"{strip.name} is each figure's status")
            if role in ("ignore", "status") or (role == "other" and len(strip.texts) == 1):
                continue
            if role in ("other", "sum"):
                members = [whole(strip.texts) if says("total", text) else single(text) for text in strip.texts]
                readings[f"{role}:{strip.name}"] = [_Reading(strip, members)]
                continue
            for axis_role, members in self._read(strip, role).items():
                readings.setdefault(axis_role, []).append(_Reading(strip, members))
            shown = [text for text in strip.texts if text]
            examples = "; ".join(shown if len(shown) < 4 else [shown[0], shown[1], "...", shown[-1]])
            self.description.append(f"{strip.name} is {role}, with {len(shown):,} label(s): {examples}")
        if {"week", "month"} <= readings.keys():
            raise self.table.refusal(
                "it has weeks beside months or quarters, and the one does not add up to the other. Choose with "
                "--where, or load them from separate files."
            )
        axes, columns = {}, {}
        for role, found in readings.items():
            axes[role], columns[role] = self._combined(role, found)
        frame = pd.DataFrame({**columns, "value": np.nan, "row": self.rows, "derivation": np.int8(0)})
        frame["status"] = np.int8(Status.UNMARKED)
        return Cells(self.table, axes, frame)

    def _joined(self) -> list[tuple[Strip, str]]:
        """A code beside its name is one label, and so is a stock's month beside its year."""
        pairs = list(self.strips)
        for role in (*PLACES, "period"):
            partners = ("month", "period") if role == "period" and self.kind == "population" else (role,)
            found = [(strip, each) for strip, each in pairs if each in partners]
            found.sort(key=lambda pair: (pair[1], not all(text.isdigit() for text in pair[0].texts)))
            if len(found) != 2 or (role == "period") != (found[0][1] == "month"):
                continue
            (first, _), (second, _) = found
            codes, joined = pd.factorize(first.codes.astype(np.int64) * len(second.texts) + second.codes)
            is_name = (
                len(joined) == len(first.texts)
                and all(text.isdigit() for text in first.texts)
                and not any(text[:1].isdigit() for text in second.texts)
            )
            if role == "period" or is_name:
                texts = [
                    f"{first.texts[code // len(second.texts)]} {second.texts[code % len(second.texts)]}"
                    for code in joined
                ]
                pairs = [pair for pair in pairs if pair[0] is not first and pair[0] is not second]
                pairs.append((replace(second, codes=codes, texts=texts), role))
        return pairs

    def _read(self, strip: Strip, role: str) -> dict[str, list[Member]]:
        if role == "country":
            raise self.table.refusal(
                f"the labels in {strip.name}, like {strip.texts[-1]!r}, may be nationalities or birthplaces. Add "
                f"--column {strip.name}=nationality, {strip.name}=birthplace or {strip.name}=sum."
            )
        if role == "week" and self.kind == "population":
            raise self._weekly_stock(strip)
        labels = [text for text in strip.texts if text]
        found = dict(zip(labels, self._recognised(strip, role, labels), strict=True))
        if bad := [text for text in labels if found[text] is None]:
            is_bad = strip.where([text in found and found[text] is None for text in strip.texts])
            first = int(np.argmax(is_bad))
            text = strip.texts[strip.codes[first]]
            more = f" {len(bad) - 1:,} more label(s) are not known." if len(bad) > 1 else ""
            raise self.table.refusal(
                f"{strip.heading or role} is {text[:80]!r}. It must be {EXPECTED[role]}. Correct it, or say what it "
                f'means with --label "{text[:80]}=...".{more}',
                self.rows[first] if not strip.name.startswith(("columns", "--fill")) else None,
            )
        if "" in strip.texts:
            self._check_blanks(strip, role)
        if role == "period":
            return self._periods(
                strip, [each if isinstance(each := found.get(text), Period) else None for text in strip.texts]
            )
        blank = UNKNOWN if self.counts_records else self._total(role)
        return {role: [each if isinstance(each := found.get(text), Member) else blank for text in strip.texts]}

    def _weekly_stock(self, strip: Strip) -> InputError:
        return self.table.refusal(
            f"{strip.name} has weeks like {strip.texts[-1]!r}, and a stock is of one day. Write dates like 2012-07-01."
        )

    def _recognised(self, strip: Strip, role: str, labels: list[str]) -> Sequence[Member | Period | None]:
        guide, notes = self.guide, self.table.notes
        if role in PLACES:
            return guide.places.recognise(labels, strip.heading, guide.options.codes)
        if role in HOME_VALUES:
            return recognise_countries(labels, guide.home, HOME_VALUES[role])
        if role == "sex":
            return recognise_sexes(labels, strip.heading)
        if role == "age":
            return recognise_ages(labels, notes, strip.heading, of_mothers=self.kind == "births")
        if role == "birth_order":
            return recognise_orders(labels)
        if role == "measure":
            return [
                single(name if name != "unused" else label) if (name := function_named(label)) else None
                for label in labels
            ]
        if role == "period":
            full = [with_century(label) for label in labels]
            if short := next((pair for pair in zip(labels, full, strict=True) if pair[0] != pair[1]), None):
                self.table.note(f"Its years have two digits: {short[0]} is read as {short[1]}.")
            order = guide.options.dates or date_order(full, notes, self.kind == "population")
            found = recognise_periods(full, order, strip.heading)
        elif role == "week":
            found = [_week(number) if (number := week_number(label)) else None for label in labels]
        elif role == "month":
            found = [_months(span) if (span := months_of(label, strip.heading)) else None for label in labels]
        else:
            years = [int(label[:4]) if re.fullmatch(r"[0-9]{4}(\.0)?", label) else 0 for label in labels]
            found = [single(year) if year in ALL_YEARS.atoms else None for year in years]
        others = {"total": self._total(role)} | ({} if role == "period" else {"unknown": UNKNOWN})
        return [
            each or next((member for name, member in others.items() if says(name, label)), None)
            for label, each in zip(labels, found, strict=True)
        ]

    def _total(self, role: str) -> Member:
        if role in PLACES:
            return self.guide.places.member(self.guide.places.root)
        if role in HOME_VALUES:
            return recognise_countries(["total"], self.guide.home, HOME_VALUES[role])[0] or UNKNOWN
        totals = {"sex": BOTH_SEXES, "age": ALL_AGES, "month": ALL_MONTHS, "week": ALL_WEEKS, "birth_order": ALL_ORDERS}
        return totals.get(role, ALL_YEARS)

    def _check_blanks(self, strip: Strip, role: str) -> None:
        """A blank is a total where the column is optional, is one of several of its role, or the row says Total."""
        is_required = role in (*PLACES, "period", "age", "measure") or (role == "sex" and self.kind != "births")
        if (
            not is_required
            or [each for _, each in self.strips].count(role) > 1
            or (self.counts_records and role != "period")
        ):
            return
        labels = [other for other, _ in self.strips if len(other.texts) > 1]
        says_total = np.any([other.where([says("total", text) for text in other.texts]) for other in labels], axis=0)
        if (is_bad := strip.is_blank & ~says_total).any():
            raise self.table.refusal(
                f"{strip.heading or role} is blank. It must be {EXPECTED[role]}.", self.rows[np.argmax(is_bad)]
            )

    def _periods(self, strip: Strip, periods: list[Period | None]) -> dict[str, list[Member]]:
        if self.kind == "population":
            if any(period and period.week for period in periods):
                raise self._weekly_stock(strip)
            days = self._stock_dates(periods)
            return {"date": [single(day) if day else whole(filter(None, days)) for day in days]}
        if not self.counts_records:
            periods = periods_of_dates(self.table, strip, periods)
        axes = {"year": [single(period.year) if period else ALL_YEARS for period in periods]}
        months = [period.months if period else range(1, 13) for period in periods]
        if any(len(span) < 12 for span in months):
            axes["month"] = [_months(span) for span in months]
        if any(period and period.week for period in periods):
            axes["week"] = [_week(period.week if period else None) for period in periods]
        return axes

    def _stock_dates(self, periods: list[Period | None]) -> list[date | None]:
        """A year's stock is on the day that the title gives, and any other period's on its first."""
        said = mentions("days", self.context) or ["1 1"]
        day, month = map(int, said[0].split())
        years = [period for period in periods if period and len(period.months) == 12]
        if years and len(said) > 1:
            raise self.table.refusal("its periods are years, and its title names several days. Write them as dates.")
        if years and month > 1:
            self.table.note(f"By its title, a year's stock is that of {'next 1 January' if day > 1 else f'1/{month}'}.")
        elif any(period and period.day is None for period in periods):
            self.table.note("A stock whose period is not a date is taken to be on that period's first day.")

        def stock_date(period: Period) -> date:
            if len(period.months) == 12:
                return date(period.year + 1, 1, 1) if day > 1 else date(period.year, month, 1)
            return date(period.year, period.months[0], period.day or 1)

        return [period and stock_date(period) for period in periods]

    def _combined(self, role: str, readings: list[_Reading]) -> tuple[Axis, np.ndarray]:
        """Where several columns have one role, like community and province, each row's narrowest label counts."""
        axis, codes = Axis(), None
        for reading in readings:
            pairs = zip(reading.members, reading.strip.texts, strict=True)
            own = np.array([axis.code(member, text) for member, text in pairs], dtype=np.int32)[reading.strip.codes]
            codes = own if codes is None else self._narrower(role, axis, codes, own, readings)
        assert codes is not None
        return axis, codes

    def _narrower(
        self, role: str, axis: Axis, left: np.ndarray, right: np.ndarray, readings: list[_Reading]
    ) -> np.ndarray:
        size = len(axis.members)
        places, pairs = pd.factorize(left.astype(np.int64) * size + right)
        chosen = []
        for number, pair in enumerate(pairs):
            first, second = axis.members[pair // size], axis.members[pair % size]
            if first != second and not first.holds(second) and not second.holds(first):
                one, other = readings[0].strip.name, readings[-1].strip.name
                raise self.table.refusal(
                    f"{one} says {axis.labels[pair // size]!r} and {other} says {axis.labels[pair % size]!r}, and both "
                    f'were read as {role}. Say what one holds, or add --column "{other}=ignore".',
                    self.rows[np.argmax(places == number)],
                )
            chosen.append(pair % size if first.holds(second) else pair // size)
        return np.array(chosen, dtype=np.int32)[places]
