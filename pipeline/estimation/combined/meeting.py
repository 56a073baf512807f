"""Making a component's expected events meet each source in turn, and recording what each one gave."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ....projector.axes import Array, Positions, ratio
from ....projector.cohorts import cohort_stock
from ....projector.months.counts import Counts, Met, meet
from ....projector.months.lexis import AGE, COHORT
from ....projector.moves import Pairs
from ....projector.shocks import STANDARD_ERRORS
from ....projector.ungrouping import standard_hazard, standard_migrants, standard_pattern
from ...components.forecast_context import IN_WORDS, Context
from ...errors import DataError
from .monthly_year import SHARED, Origins
from .sources.source import Series


@dataclass(frozen=True)
class Meeting:
    """One year's. It fills the origins of all that is computed, and those of the run's own territory."""

    context: Context
    year: int
    opening: Array
    pairs: Pairs
    edges: Positions
    """The first age of each group of the moves between regions."""
    whole: Origins
    own: Origins

    def best(self, component: str, cells: Array, given: Mapping[str, Sequence[Series]], levels: Array | None) -> Array:
        """`given` has each source's series, from the worst source to the best.

        `levels` are the multiples of the latest table's level that `cells` are at, by month, if there is such a table.
        """
        context, is_by_pair = self.context, component == "internal"
        usual = None if levels is None else ratio(cells, levels.reshape(-1, 1, 1, 1, 1))
        groups = "birthplace" if len(context.birthplaces) > 1 else None
        for name, listed in given.items():
            if not (series := self._usable(component, listed)):
                continue
            counts = [each.counts(context.territory, self.pairs if is_by_pair else None, groups) for each in series]
            met = meet(cells, self.edges if is_by_pair else AGE, counts, self._fallback(component))
            if name == "counted" and usual is not None:
                self._doubt_far(component, float((met.events * met.covered).sum()), float((usual * met.covered).sum()))
            if met.missed.max() > context.settings.checks.max_count_gap:
                context.warn(
                    "counts_disagree",
                    f"Two series of the {IN_WORDS[component]} of {self.year} disagree by {met.missed.max():.1%}. A "
                    "final one holds over a provisional one, and then the more detailed.",
                )
            self._record(component, name, series, counts, met)
            cells = met.events
        return cells

    def _usable(self, component: str, listed: Sequence[Series]) -> list[Series]:
        splits = ["nationality", *["birthplace"] * (len(self.context.birthplaces) == 1)]
        series = [each for each in listed if not any(map(each.is_subset, splits))]
        if len(series) < len(listed):
            message = f"Counted {IN_WORDS[component]} of one nationality or birthplace alone are not used. Load both."
            self.context.warn("unused_counts", message)
        return series

    def _record(self, component: str, name: str, series: list[Series], counts: list[Counts], met: Met) -> None:
        is_inside = self.context.is_inside
        places = (
            is_inside[self.pairs.origin] & is_inside[self.pairs.destination] if component == "internal" else is_inside
        )
        is_marked = np.array([each.is_provisional for each in series])
        is_regional = np.array([each.is_by_region(self.context.territory) for each in series])
        self.whole.record(component, name, met.shares(), is_marked, is_regional)
        if self.own is self.whole or not places.any():
            return
        is_own = np.array([each.tells_apart(places) for each in counts])
        for label, chosen in ((SHARED, ~is_own), (name, is_own)):
            self.own.record(component, label, met.shares(places)[chosen], is_marked[chosen], is_regional[chosen])

    def _doubt_far(self, component: str, counted: float, expected: float) -> None:
        settings, (less, more) = self.context.settings, sorted([counted, expected])
        if more - less <= STANDARD_ERRORS * np.sqrt(more):
            return
        message = (
            f"The counted {IN_WORDS[component]} of {self.year} come to {counted:,.0f}, where {expected:,.0f} are "
            "expected. Check their units, and that they are neither incomplete nor cumulative."
        )
        if more > settings.counted.max_ratio * less:
            raise DataError(
                f"{message} Take the load out with padron withdraw; or if it is right, raise counted.max_ratio."
            )
        if more > settings.checks.max_history_ratio * less:
            self.context.warn("unusual_counts", message)

    def _fallback(self, component: str) -> Array:
        """Where to put events that are counted where none were expected: among the people, at standard rates."""
        if component == "internal":
            return (self.pairs.origin != self.pairs.destination).astype(float).reshape(-1, 1, 1, 1)
        people = cohort_stock(self.opening) + 1e-6
        people[..., 0] = people[..., 1]
        rates = {"births": standard_pattern("births"), "deaths": standard_hazard()}.get(component, standard_migrants())
        return (people[:, 1:] if component == "births" else people)[..., COHORT] * (rates[AGE] + 1e-9)
