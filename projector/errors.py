"""Assumptions that no population can satisfy. They carry positions; the caller knows the names."""


class ImpossibleAssumptionError(ValueError):
    """The assumptions of a year cannot all hold."""


class NegativeStockError(ImpossibleAssumptionError):
    """More people would die in or leave a cell than it holds."""

    def __init__(self, region: int, sex: int, birthplace: int, cohort: int, closing: float) -> None:
        super().__init__(f"cell {(region, sex, birthplace, cohort)} would close with {closing:g} people")
        self.region, self.sex, self.birthplace, self.cohort, self.closing = region, sex, birthplace, cohort, closing


class UnreachableFlowError(ImpossibleAssumptionError):
    """No emigration index yields the flow: the calendar's ages hold too few people."""

    def __init__(self, sex: int, birthplace: int, flow: float) -> None:
        super().__init__(f"no index gives {flow:g} emigrants for sex {sex} and birthplace {birthplace}")
        self.sex, self.birthplace, self.flow = sex, birthplace, flow
