"""The projector's refusals, with names in place of array positions."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

from ...projector.axes import OPEN_AGE, SEX_WORDS
from ...projector.errors import (
    ImpossibleAssumptionError,
    NegativeStockError,
    NoMothersError,
    UnreachableFlowError,
    UnreachableMovesError,
)
from ..errors import DataError
from .territory import Territory

COMPONENTS = {"deaths": "mortality", "emigration": "emigration", "internal_out": "internal"}


@contextmanager
def naming_cells(
    territory: Territory, year: int, advice: Callable[[str], str], birthplaces: Sequence[str] = ("all",)
) -> Iterator[None]:
    """Turn an impossible assumption into a `DataError`. `advice` says what to do about the component at fault."""
    try:
        yield
    except ImpossibleAssumptionError as error:
        problem, component = _explain(error, territory, year, birthplaces)
        raise DataError(f"In {year}, {problem}. {advice(component)}") from None


def _explain(
    error: ImpossibleAssumptionError, territory: Territory, year: int, birthplaces: Sequence[str]
) -> tuple[str, str]:
    kinds = ["" if birthplace == "all" else f"{birthplace}-born " for birthplace in birthplaces]
    whole = territory.describe(territory.whole)
    if isinstance(error, NegativeStockError | NoMothersError):
        place = territory.describe(territory.regions[error.region]) if error.is_regional else whole
        born = f"born in {year - error.cohort}{' or earlier' if error.cohort == OPEN_AGE else ''}"
        if isinstance(error, NoMothersError):
            return (
                f"region {place} would have births to {kinds[error.birthplace]}women {born}, and has no such women",
                "fertility",
            )
        lost = f"would lose more {kinds[error.birthplace]}{SEX_WORDS[error.sex]} {born} than it has"
        return f"region {place} {lost}, and end with {error.closing:.6g}", COMPONENTS[error.cause]
    if isinstance(error, UnreachableFlowError):
        leavers = f"{error.flow:,.0f} {kinds[error.birthplace]}{SEX_WORDS[error.sex]}"
        return f"{leavers} would leave {whole}, more than it has at the ages at which they leave", "emigration"
    if isinstance(error, UnreachableMovesError):
        return f"no multiple of the observed rates gives {error.flow:,.0f} moves between regions", "internal"
    return str(error), "internal"
