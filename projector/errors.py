"""Assumptions that no population can satisfy. They carry positions; the caller knows the names."""

from dataclasses import dataclass


class ImpossibleAssumptionError(ValueError):
    """The assumptions of a year cannot all hold."""


@dataclass
class NegativeStockError(ImpossibleAssumptionError):
    """More people would die in or leave a cell than it holds."""

    region: int
    is_regional: bool
    """False for the whole territory."""
    sex: int
    birthplace: int
    cohort: int
    closing: float
    cause: str
    """The largest of the cell's flows out, by its name in `Accounts`."""


@dataclass
class NoMothersError(ImpossibleAssumptionError):
    """Births are given for a cohort that has no women."""

    region: int
    is_regional: bool
    birthplace: int
    cohort: int


@dataclass
class UnreachableFlowError(ImpossibleAssumptionError):
    """No emigration index yields the flow: the calendar's ages hold too few people."""

    sex: int
    birthplace: int
    flow: float


@dataclass
class UnreachableMovesError(ImpossibleAssumptionError):
    """No multiple of the rates between regions yields the number of moves."""

    flow: float


@dataclass
class UnreachableLifeExpectancyError(ImpossibleAssumptionError):
    """No logistic curve through the observations reaches the target. These are the values that one can reach."""

    lowest: float
    highest: float
