"""A hypothesis as a setting: a level or a path in time, or the word that leaves it to the data."""

from itertools import pairwise
from math import isfinite
from typing import Annotated, Any, Literal, TypedDict, get_args

from pydantic import PlainValidator

from ...projector.paths import Shape
from .presets import COMBINED

OBSERVED = "observed"
REGRESSION = "regression"
REGISTER = "register"
GROUPS = "groups"


class Points(TypedDict):
    points: list[list[Any]]
    shape: Shape
    breaks: list[int]


Hypothesis = Literal["observed", "regression", "groups"] | float | Points


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and isfinite(value)


def _points(value: object) -> Points:
    path: dict[str, Any] = {"shape": "linear", "breaks": []} | (value if isinstance(value, dict) else {"points": value})
    points = path.get("points")
    if path.keys() != {"points", "shape", "breaks"} or not isinstance(points, list) or not points:
        raise ValueError('it must be "observed", a number, [[year, value], ...] or { points = ..., shape = ... }')
    if not all(
        isinstance(point, list) and len(point) == 2 and type(point[0]) is int and _is_number(point[1])
        for point in points
    ):
        raise ValueError("each point must be [year, value]")
    years = [point[0] for point in points]
    if any(earlier >= later for earlier, later in pairwise(years)) or not 1800 <= years[0] <= years[-1] <= 2400:
        raise ValueError("the points' years must be calendar years, in rising order")
    if path["shape"] not in get_args(Shape):
        raise ValueError(f"the shape must be one of {', '.join(get_args(Shape))}")
    breaks = path["breaks"]
    if not isinstance(breaks, list) or any(year not in years or path["shape"] != "polynomial" for year in breaks):
        raise ValueError("breaks are for a polynomial, and must be years of its points")
    return Points(points=points, shape=path["shape"], breaks=breaks)


def _hypothesis(low: float, high: float, words: tuple[str, ...] = (OBSERVED,)) -> PlainValidator:
    def validate(value: Any) -> Hypothesis:  # noqa: ANN401
        if isinstance(value, str) and value in words:
            return value  # pyright: ignore[reportReturnType]
        chosen = float(value) if _is_number(value) else _points(value)
        values = [point[1] for point in chosen["points"]] if isinstance(chosen, dict) else [chosen]
        if not low <= min(values) <= max(values) <= high:
            raise ValueError(f"its values must be from {low:g} to {high:g}")
        return chosen

    return PlainValidator(validate)


def _nowcast(value: Any) -> str | float | list[float]:  # noqa: ANN401
    if value in (OBSERVED, REGISTER, COMBINED):
        return value
    numbers: list[Any] = value if isinstance(value, list) and len(value) == 2 else [value]
    if not all(_is_number(number) and 0 <= number <= 1e9 for number in numbers):
        raise ValueError(
            'it must be "observed", "register", "combined", a number of people, or two: [first quarter, second]'
        )
    return [float(number) for number in numbers] if isinstance(value, list) else float(value)


def _ratio(value: Any) -> str | float:  # noqa: ANN401
    if value != REGISTER and not (_is_number(value) and 0 <= value <= 100):
        raise ValueError('it must be "register", or a number from 0 to 100')
    return value if value == REGISTER else float(value)


Nowcast = Annotated[Any, PlainValidator(_nowcast)]
Ratio = Annotated[Any, PlainValidator(_ratio)]
Spread = Annotated[Any, _hypothesis(0, 5, ())]
MeanAge = Annotated[Any, _hypothesis(10, 61)]
Share = Annotated[Any, _hypothesis(0, 1)]
Index = Annotated[Any, _hypothesis(0, 100)]
Tfr = Annotated[Any, _hypothesis(0, 15)]
LifeExpectancy = Annotated[Any, _hypothesis(20, 120)]
Flow = Annotated[Any, _hypothesis(0, 1e9)]
FlowOrRegression = Annotated[Any, _hypothesis(0, 1e9, (OBSERVED, REGRESSION))]
FlowOrGroups = Annotated[Any, _hypothesis(0, 1e9, (OBSERVED, GROUPS))]
