"""A user's own assumptions for a component, as arrays."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...projector.axes import BIRTHPLACE_DIM, OPEN_AGE, Array
from ...projector.moves import Pairs
from ...warehouse.rows import Rows
from ..errors import InputError
from ..running.arrays import SEXES
from ..settings.projection_schema import COMPONENTS

COUNTS, RATES = ("births", "migrants", "population"), ("fertility_rate", "rate", "qx")


@dataclass(frozen=True)
class UserTable:
    """A component's table. `columns` has only those that the file has, with the mother's named as anyone's."""

    component: str
    path: Path
    description: str
    notes: list[str]
    columns: dict[str, np.ndarray]
    value: str
    hold_last_year: bool
    birthplaces: tuple[str, ...]
    """The projection's. Rates that the file does not split are the same for each."""

    @property
    def is_count(self) -> bool:
        return self.value in COUNTS

    @property
    def is_by_cohort(self) -> bool:
        return "birth_year" in self.columns

    def has(self, areas: list[str]) -> bool:
        return bool(np.isin(self.columns["region"], areas).any())

    def array(self, years: range, areas: list[str], value: str | None = None, by_sex: bool = True) -> Array:
        """`(year, area, sex, birthplace, age or cohort)`."""
        rows = np.isin(self.columns["region"], areas)
        given, wanted = self._years(years, rows, areas)
        axes = [(given, self.columns["year"][rows]), (np.array(areas), self.columns["region"][rows])]
        return self._cells(rows, axes, value, by_sex)[np.searchsorted(given, wanted)]

    def by_pair(self, years: range, regions: list[str]) -> tuple[Pairs, Callable[[int], Array]]:
        """The pairs, and what gives `(pair, sex, birthplace, age or cohort)` for a position in the years."""
        _, wanted = self._years(years, np.isin(self.columns["region"], regions), regions)
        origin, destination = (_positions(np.array(regions), self.columns[end]) for end in ("region", "destination"))
        keys = origin * len(regions) + destination
        pairs = Pairs.covering(len(regions), keys)

        def cells(position: int) -> Array:
            rows = self.columns["year"] == wanted[position]
            return self._cells(rows, [(pairs.keys, keys[rows])])

        return pairs, cells

    def _years(self, years: range, rows: np.ndarray, areas: list[str]) -> tuple[np.ndarray, np.ndarray]:
        """Those that these rows have, and the one that stands for each of `years`."""
        given = np.unique(self.columns["year"][rows])
        wanted = np.minimum(years, given[-1]) if self.hold_last_year else np.array(years)
        self._refuse_missing(np.setdiff1d(wanted, given), areas)
        return given, wanted

    def _cells(
        self, rows: np.ndarray, axes: list[tuple[np.ndarray, np.ndarray]], value: str | None = None, by_sex: bool = True
    ) -> Array:
        """These rows as an array. Each of its first `axes` is its labels, and those of the rows."""
        columns = {name: column[rows] for name, column in self.columns.items()}
        age = np.minimum(columns["year"] - columns["birth_year"], OPEN_AGE) if self.is_by_cohort else columns["age"]
        is_split = "birthplace" in columns and len(self.birthplaces) > 1
        axes = [*axes, (np.array(SEXES), columns["sex"])] if by_sex else axes
        axes = [*axes, (np.array(self.birthplaces), columns["birthplace"])] if is_split else axes
        positions = [_positions(labels, column) for labels, column in axes] + [age]
        shape = (*(len(labels) for labels, _ in axes), OPEN_AGE + 1)
        cell = np.ravel_multi_index(positions, shape)
        if not self.is_count and len(np.unique(cell)) < len(cell):
            raise InputError(
                f"{self.path} has several rates for one cohort. Give one, with those of {OPEN_AGE - 1} and over as one."
            )
        cells = np.bincount(cell, columns[value or self.value], int(np.prod(shape))).astype(float).reshape(shape)
        return cells if is_split else cells[..., None, :].repeat(len(self.birthplaces), axis=BIRTHPLACE_DIM)

    def rows(self) -> list[Rows]:
        """The table as the run stores it, so that the run does not depend on the file."""
        names = {"region": "area"} | {
            name: name for name in ("year", "destination", "sex", "birthplace", "age", "birth_year")
        }
        keys = {stored: self.columns[name] for name, stored in names.items() if name in self.columns}
        values = [value for value in (self.value, "ax") if value in self.columns]
        given = {value: ~np.isnan(self.columns[value]) for value in values}
        return [
            Rows(
                "assumptions",
                {name: column[given[value]] for name, column in (keys | {"value": self.columns[value]}).items()},
                {"assumption": f"{self.component}.table.{value}"},
            )
            for value in values
        ]

    def _refuse_missing(self, years: np.ndarray, areas: list[str]) -> None:
        if len(years):
            level = "the regions" if len(areas) > 1 else areas[0]
            hold = f", or set {self.component}.hold_last_year = true to go on from its last"
            raise InputError(
                f"{self.path} has no rows for {level} in {years[0]}. Give every projected year, or shorten the setting "
                f"years{hold * (self.component in COMPONENTS)}."
            )


def _positions(labels: np.ndarray, values: np.ndarray) -> np.ndarray:
    order = np.argsort(labels)
    return order[np.searchsorted(labels, values, sorter=order)]
