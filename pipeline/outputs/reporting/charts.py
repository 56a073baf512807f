"""The charts' geometry, in percentages of their frames, so that they stretch to any width while their text does not."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from ....projector.axes import Array
from ...running.past_series import Series
from ..language import Language

Ticks = list[tuple[float, str]]
STEPS = (1, 2, 5, 10)
SCALES = {1: "people", 1000: "thousands", 1_000_000: "millions"}


def round_step(least: float) -> float:
    """
    >>> round_step(0.03), round_step(700)
    (0.05, 1000)
    """
    power = 10 ** math.floor(math.log10(least))
    return next(step * power for step in STEPS if step * power >= least * (1 - 1e-9))


def decimals_of(step: float) -> int:
    return max(0, -math.floor(math.log10(step) + 1e-9))


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    step: float

    @classmethod
    def over(cls, values: Sequence[float], from_zero: bool = False, intervals: int = 5) -> Self:
        values = [*values, *[0.0] * (from_zero or not values)]
        low, high = min(values), max(values)
        step = round_step(max(high - low, abs(high) / 1000) / intervals or 1)
        first = math.floor(low / step + 1e-9)
        return cls(first * step, max(math.ceil(high / step - 1e-9), first + 1) * step, step)

    def share(self, value: float) -> float:
        return round(100 * (value - self.low) / (self.high - self.low), 2)

    def ticks(self, label: Callable[[float], str]) -> Ticks:
        values = np.linspace(self.low, self.high, round((self.high - self.low) / self.step) + 1).tolist()
        return [(self.share(value), label(value)) for value in values]


@dataclass(frozen=True)
class Line:
    name: str
    """Empty for a line that the legend leaves out."""
    values: Series
    style: str


@dataclass(frozen=True)
class Band:
    name: str
    lower: Series
    upper: Series


@dataclass(frozen=True)
class LineChart:
    title: str
    unit: str
    years: Ticks
    levels: Ticks
    lines: list[tuple[Line, list[list[tuple[float, float]]]]]
    """Each with its unbroken stretches of points."""
    projected_from: float | None
    bands: list[tuple[str, list[tuple[float, float]]]]
    """Each one's name and outline, the widest first."""
    note: str = ""


def line_chart(
    say: Language,
    title: str,
    unit: str,
    lines: Sequence[Line],
    from_zero: bool = False,
    base: int | None = None,
    bands: Sequence[Band] = (),
) -> LineChart:
    """`unit` is `people`, which is then scaled; `shares`; or its own words. What follows the year `base` is shaded."""
    lines = [line for line in lines if line.values]
    values, years = [y for line in lines for y in line.values.values()], [x for line in lines for x in line.values]
    values += [y for band in bands for side in (band.lower, band.upper) for y in side.values()]
    up = Axis.over(values, from_zero, 6)
    across = Axis(min(years), max(*years, min(years) + 1), max(1, round_step(max(max(years) - min(years), 1) / 7)))
    scale = 1
    if unit == "people":
        scale = next((size for size in (1_000_000, 1000) if max(up.high, -up.low) >= 2 * size), 1)
        unit = say(f"report.{SCALES[scale]}")
    if unit == "shares":
        unit, levels = "", up.ticks(lambda value: say.percent(value, decimals_of(up.step * 100)))
    else:
        levels = up.ticks(lambda value: say.number(value / scale, decimals_of(up.step / scale)))
    step = round(across.step)
    marked = range(math.ceil(across.low / step) * step, math.floor(across.high) + 1, step)

    def points(series: Series, xs: Sequence[float]) -> list[tuple[float, float]]:
        return [(across.share(x), round(100 - up.share(series[x]), 2)) for x in xs]

    def stretches(line: Line) -> list[list[tuple[float, float]]]:
        xs = np.array(sorted(line.values))
        parts = np.split(xs, np.flatnonzero(np.diff(xs) > 1) + 1)
        return [points(line.values, part.tolist()) for part in parts]

    return LineChart(
        title,
        unit,
        [(across.share(year), str(year)) for year in marked],
        levels,
        [(line, stretches(line)) for line in lines],
        None if base is None else across.share(base),
        [
            (each.name, points(each.lower, sorted(each.lower)) + points(each.upper, sorted(each.upper)[::-1]))
            for each in bands
        ],
    )


@dataclass(frozen=True)
class Pyramid:
    title: str
    ticks: Ticks
    shapes: list[str]
    """The men's and the women's outlines."""
    earlier: list[str]
    earlier_name: str


def pyramids(say: Language, stocks: Mapping[str, Array], earlier: tuple[str, Array] | None) -> list[Pyramid]:
    """On one scale. Each stock is `(sex, age)`."""

    def shares(stock: Array) -> Array:
        return stock / (stock.sum() or 1)

    widest = max(shares(stock).max() for stock in [*stocks.values(), *(earlier[1:] if earlier else ())])
    half = Axis.over([widest], from_zero=True, intervals=5)
    axis = Axis(-half.high, half.high, half.step)
    ticks = axis.ticks(lambda value: say.percent(abs(value), decimals_of(axis.step * 100)))
    middle = len(ticks) // 2

    def outlines(stock: Array) -> list[str]:
        edges = np.linspace(100, 0, stock.shape[1] + 1).repeat(2)
        widths = np.pad(50 * shares(stock) / half.high, ((0, 0), (1, 1))).repeat(2, axis=1)[:, 1:-1]
        return [" ".join(map("{:.2f},{:.2f}".format, side, edges)) for side in (50 - widths[0], 50 + widths[1])]

    shown = ticks[middle % 2 :: 2] if middle > 2 else ticks
    name, behind = (earlier[0], outlines(earlier[1])) if earlier else ("", [])
    return [Pyramid(title, shown, outlines(stock), behind, name) for title, stock in stocks.items()]


@dataclass(frozen=True)
class Column:
    label: str
    tip: str
    method: str
    estimate: float
    registered: float
    interval: tuple[float, ...] = ()


@dataclass(frozen=True)
class ColumnChart:
    title: str
    axis: Axis
    levels: Ticks
    columns: Sequence[Column]


def column_chart(say: Language, title: str, columns: Sequence[Column]) -> ColumnChart:
    axis = Axis.over(
        [1, *(max(each.estimate, each.registered, *each.interval) for each in columns)], from_zero=True, intervals=4
    )
    return ColumnChart(title, axis, axis.ticks(lambda value: say.number(value, decimals_of(axis.step))), columns)
