"""The projector's refusals, with names in place of array positions."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..projector.axes import OPEN_AGE
from ..projector.errors import ImpossibleAssumptionError, NegativeStockError, UnreachableFlowError
from .errors import DataError
from .territory import Territory

PEOPLE = ("men", "women")


@contextmanager
def naming_cells(territory: Territory, regions: list[str], year: int, advice: str) -> Iterator[None]:
    """Turn an impossible assumption for these regions and this year into a `DataError` that ends with the advice."""
    try:
        yield
    except NegativeStockError as error:
        born = f"{year - error.cohort}{' or earlier' if error.cohort == OPEN_AGE else ''}"
        raise DataError(
            f"In {year}, region {territory.describe(regions[error.region])} would lose more {PEOPLE[error.sex]} born "
            f"in {born} than it has, and end with {error.closing:.6g}. {advice}"
        ) from None
    except UnreachableFlowError as error:
        raise DataError(
            f"In {year}, {error.flow:,.0f} {PEOPLE[error.sex]} would leave {territory.describe(territory.whole)}, "
            f"more than it has at the ages at which they leave. {advice}"
        ) from None
    except ImpossibleAssumptionError as error:
        raise DataError(f"In {year}, {error}. {advice}") from None
