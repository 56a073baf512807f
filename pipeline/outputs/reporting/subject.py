"""The run that a report is about, and the stored figures that both kinds of report read."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import numpy as np

from ....projector.axes import AGES, Array
from ....sql import query
from ....warehouse.database import Database
from ...periods import year_start
from ...running.past_series import Series
from ..language import Language
from ..run_label import RunLabel


@dataclass(frozen=True)
class Cell:
    """A table's text, and the number that it sorts by."""

    text: str
    value: float | None = None


@dataclass(frozen=True)
class Key:
    """One of the figures under the headline."""

    label: str
    value: str
    remark: str


@dataclass(frozen=True)
class Subject:
    database: Database
    run_label: RunLabel
    say: Language

    @property
    def run_id(self) -> int:
        return self.run_label.run.run_id

    @property
    def year(self) -> int:
        """Of its opening stock."""
        return int(self.run_label.run.period[:4])

    @cached_property
    def regions(self) -> list[str]:
        """The finest, if it has figures for more than one."""
        codes = self.database.values(
            "select distinct region from results.components where run_id = ? order by all", self.run_id
        )
        return codes if len(codes) > 1 else []

    @cached_property
    def is_spanish(self) -> bool:
        """Whether its regions are provinces of Spain, and not others with the same codes."""
        return self.database.value(*query("reports/is_spanish", run_id=self.run_id))

    def totals(self, run_id: int | None = None) -> dict[date, float]:
        totals = "select date, sum(population) from results.population_total where run_id = ? group by all order by all"
        return dict(self.database.rows(totals, run_id or self.run_id))

    def stock(self, day: date) -> Array:
        """The territory's, as `(sex, age)`."""
        return stock_array(self.database, "results.population_total where run_id = ? and date = ?", self.run_id, day)

    def indicator(self, name: str, sex: str = "all", run_id: int | None = None) -> Series:
        """The territory's, by year."""
        values = "select year, value from results.indicators where (run_id, area, indicator, sex) = (?, ?, ?, ?)"
        return dict(self.database.rows(values, run_id or self.run_id, self.run_label.territory, name, sex))

    def count(self, value: float | None, signed: bool = False) -> Cell:
        return self.figure(value, 0, signed)

    def figure(self, value: float | None, decimals: int, signed: bool = False) -> Cell:
        return Cell(self.say.number(value, decimals, signed), value)

    def lead(self, key: str, opening: float, closing: float, decimals: int, **values: str) -> str:
        say, change = self.say, round(closing - opening)
        word = "more" if change > 0 else "fewer" if change else "same"
        words = say(f"report.{word}", number=say.number(abs(change)), day=say.day(year_start(self.year)))
        return say(key, change=words, growth=say.percent(growth(opening, closing), decimals, signed=True), **values)


def growth(opening: float, closing: float) -> float | None:
    return closing / opening - 1 if opening > 0 else None


def stock_array(database: Database, rows: str, *parameters: object) -> Array:
    found = database.columns(f"select (sex = 'F')::integer as sex, age, population from {rows}", *parameters)
    stock = np.zeros((2, len(AGES)))
    np.add.at(stock, (found["sex"], found["age"]), found["population"])
    return stock
