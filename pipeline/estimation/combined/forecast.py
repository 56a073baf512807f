"""The events that each month is expected to have: a year on the engine, with its season, at the latest known level."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ....projector.accounts import Rates
from ....projector.axes import (
    MONTHS,
    PERSON_DIMS,
    Array,
    ratio,
)
from ....projector.cohorts import births_after_birthday, cohort_rates, share_before_birthday
from ....projector.migration_levels import ARRIVALS, DEPARTURES, INTERNAL_IN, INTERNAL_OUT
from ....projector.months.events import MonthlyMoves
from ....projector.months.lexis import AGE, COHORT, in_months
from ....projector.months.seasons import followed, month_shares
from ....projector.moves import Pairs
from ....projector.relative import scaled_to
from ....projector.step import unchecked_year
from ...components.fertility.forecast import Fertility
from ...components.forecast_context import COMPONENTS, FLOWS, Context
from ...components.migration.destinations import Destinations
from ...components.migration.forecast import POSITIONS, Migration
from ...components.mortality.forecast import Mortality
from ...components.mortality.trends import lexis_factors
from .sources.counted import Counted
from .sources.source import Source


@dataclass(frozen=True)
class Expected:
    """A year's forecast."""

    events: dict[str, Array]
    """By component but for internal moves, `(month, region, sex, birthplace, cell)`."""
    moves: MonthlyMoves
    levels: dict[str, Array]
    """`(month)`: what the known months have multiplied the models' level by. NaN while a flow has neither."""
    rates: Rates


class Forecast:
    """Its years must be asked for in order, since each month's level follows those before it."""

    name = "forecast"

    def __init__(self, context: Context, counted: Counted, sources: Sequence[Source], pairs: Pairs) -> None:
        self.context, self.sources, settings = context, sources, context.settings
        self.fertility, self.mortality = Fertility.fit(context), Mortality.fit(context)
        self.seasons = {component: counted.season(component) for component in COMPONENTS}
        self.migration = self._up_to_the_stock(Migration.fit(context, self.mortality))
        self.destinations = Destinations.fit(context, pairs, self.migration.years["internal"])
        edges = [each.age_edges() for each in counted.series if each.component == "internal"]
        self.edges = np.unique(np.concatenate([self.destinations.stages, *edges]))
        self.last_years = {"births": self.fertility.last_year, "deaths": self.mortality.last_year}
        self.last_years |= {flow: self.migration.last_year(flow) for flow in FLOWS}
        self.levels = {component: np.nan if last is None else 1.0 for component, last in self.last_years.items()}
        if len(context.territory.regions) == 1:
            self.levels["internal"] = 1.0
        self.weights = {"births": settings.fertility.follow, "deaths": settings.mortality.follow}
        self.weights |= dict.fromkeys(FLOWS, settings.migration.follow)
        self.follows: dict[str, bool] = dict.fromkeys(COMPONENTS, False)
        """Whether a known month has moved the level."""
        first = min(context.start.year - 1 if last is None else last + 1 for last in self.last_years.values())
        for year in range(first, context.start.year):
            moves = self.migration.totals(year, context.stock(year).sum(axis=PERSON_DIMS)).sum(axis=-1)
            totals = {name: events.sum() for name, events in self._vital(year).items()}
            for component, total in (totals | {flow: moves[POSITIONS[flow]] for flow in FLOWS}).items():
                self._follow(component, year, total)

    def year(self, year: int, opening: Array) -> Expected:
        migration, fertility = self.migration, self.fertility
        totals = migration.totals(year, opening.sum(axis=PERSON_DIMS))
        arrivals = scaled_to(migration.arrivals, totals[ARRIVALS])
        movers = (migration.internal * self.context.stock(self.context.start.year)).sum(axis=0, keepdims=True)
        rates = Rates(
            cohort_rates(fertility.rates),
            fertility.male_share,
            self.mortality.life_tables(year).cohort_death_rates()[:, :, None],
            migration.departures + migration.internal * (len(opening) > 1),
            arrivals + scaled_to(np.broadcast_to(movers, opening.shape), totals[INTERNAL_IN]),
        )
        accounts = unchecked_year(opening, rates)[0]
        sexes = np.array([fertility.male_share, 1 - fertility.male_share])[:, None, None]
        yearly = {
            "births": accounts.births_by_mother[:, None] * sexes,
            "deaths": accounts.deaths,
            "immigration": arrivals,
            "emigration": scaled_to(migration.departures * accounts.exposure, totals[DEPARTURES]),
            "internal": scaled_to(migration.internal * accounts.exposure, totals[INTERNAL_OUT]),
        }
        halves, lexis = share_before_birthday(opening, 1 / 2), lexis_factors(self.context.views)
        before_birthday = {
            "births": (1 - births_after_birthday(fertility.rates))[:, None],
            "deaths": np.where(np.isnan(lexis), halves, lexis),
        }
        levels = {component: self._follow(component, year, cells.sum()) for component, cells in yearly.items()}
        known = {name: self._season_shares(name, year) * np.nan_to_num(own, nan=1) for name, own in levels.items()}
        leaving = in_months(yearly.pop("internal"), np.full(MONTHS, 1 / MONTHS), halves).sum(axis=0)
        return Expected(
            {name: in_months(cells, known[name], before_birthday.get(name, halves)) for name, cells in yearly.items()},
            self._moves(leaving, totals[INTERNAL_IN], known["internal"], accounts.exposure),
            levels,
            rates,
        )

    def note_migration(self, year: int, opening: Array) -> None:
        totals = self.migration.totals(year, opening.sum(axis=PERSON_DIMS)).sum(axis=-1)
        for flow in FLOWS[: 2 + (len(opening) > 1)]:
            if last := self.last_years[flow]:
                self.context.note(flow, f"{totals[POSITIONS[flow]]:,.0f} in {year}, from the years up to {last}")

    def _vital(self, year: int) -> dict[str, Array]:
        """Births and deaths `(region)` at the models' rates, in a year whose stocks are loaded or near."""
        exposure = self.context.exposure(year)
        return {
            "births": self.fertility.births(exposure),
            "deaths": self.mortality.deaths(year, exposure).sum(axis=PERSON_DIMS),
        }

    def _up_to_the_stock(self, migration: Migration) -> Migration:
        """Where the stocks are later than the tables of migration, its level follows what they leave unexplained."""
        context, past, first = self.context, self.context.past, migration.next_year
        while (year := migration.next_year) < context.start.loaded_year and all(map(migration.last_year, FLOWS[:2])):
            position = year - context.past_years.start
            net = past.stocks[position + 1] - past.stocks[position]
            if np.isnan(net).any() or not any(np.isnan(self._known(flow, year)).any() for flow in FLOWS[:2]):
                break
            for (name, expected), sign in zip(self._vital(year).items(), (-1, 1), strict=True):
                known, tabled = self._known(name, year), getattr(past, name)[position]
                total = np.where(np.isnan(known), expected.sum() * self._season_shares(name, year), known).sum()
                net += sign * np.where(np.isnan(tabled), expected * ratio(total, expected.sum()), tabled)
            migration = migration.with_net(net)
        if year > first:
            context.warn(
                "late_statistics",
                f"The tables of migration end in {first - 1}. Its level follows the change in the stocks up to "
                f"1 January {year}, less births and deaths, so a census's correction would pass for migration.",
            )
        return migration

    def _season_shares(self, component: str, year: int) -> Array:
        season = self.seasons[component]
        return month_shares(np.ones(MONTHS) if season is None else season, year)

    def _known(self, component: str, year: int) -> Array:
        """The territory's events `(month)` by the best source that has them, and NaN by none."""
        known = np.full(MONTHS, np.nan)
        for source in self.sources:
            own = source.totals(component, year, self._season_shares(component, year))
            known = np.where(np.isnan(own), known, own)
        return known

    def _moves(self, leaving: Array, arrivals: Array, shares: Array, exposure: Array) -> MonthlyMoves:
        """From the year's departures `(region, sex, birthplace, cell)`."""
        firsts, group = np.searchsorted(AGE, self.edges), np.searchsorted(self.edges, AGE, side="right") - 1
        by_group = np.add.reduceat(leaving, firsts, axis=-1)
        cells = self.destinations.moves(by_group, self.edges, arrivals)
        # A group that nobody was expected to leave may still be counted, and then its people give its ages.
        pattern = np.where(by_group[..., group] > 0, leaving, exposure[..., COHORT] + 1e-9)
        pattern /= np.add.reduceat(pattern, firsts, axis=-1)[..., group]
        return MonthlyMoves(self.destinations.pairs, self.edges, shares.reshape(-1, 1, 1, 1, 1) * cells, pattern)

    def _follow(self, component: str, year: int, total: float) -> Array:
        """Each month's level, as it follows the known ones. `total` is the year's events at the models' level.

        Deaths follow only within the range of a normal year, and only if their season is known.
        """
        season, last = self.seasons[component], self.last_years[component]
        shares = self._season_shares(component, year)
        known = self._known(component, year) if last is None or year > last else np.full(MONTHS, np.nan)
        ratios = ratio(known, total * shares, empty=np.nan)
        if component == "deaths":
            limit = self.context.settings.mortality.shock_excess
            is_blind = self.context.is_shock(year) or (season is None and np.isnan(ratios).any())
            ratios = np.full(MONTHS, np.nan) if is_blind else np.clip(ratios, 1 - limit, 1 + limit)
        self.follows[component] |= not np.isnan(ratios).all()
        levels, self.levels[component] = followed(ratios, self.levels[component], self.weights[component])
        return levels
