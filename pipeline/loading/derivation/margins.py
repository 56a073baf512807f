"""Migration by region, sex and age, fitted to separate tables of its margins."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
import pandas as pd

from ....projector.axes import AGES, OPEN_AGE, Array
from ....projector.margins import Margin, fit_margins
from ....projector.ungrouping import standard_migrants
from ....warehouse.database import Database
from ...reading.formats.limits import CELLS
from ...reading.tabulation.cells import amount
from ...reading.tabulation.single_ages import LOWEST_OPEN_AGE, WIDEST_GROUP, single_counts
from ...reading.tabulation.totals import LARGEST_MISMATCH
from .derived import FILES_COVERAGE, Derived, Obstacles, years_in_words

ENDS = ("origin", "destination")
SPLITS = {"sex": ["M", "F"], "birthplace": ["native", "foreign"], "nationality": ["national", "foreign"]}

# Quarters that give way to a fitted table leave their regions to it.
_COVERED = f"""
    select year, flow, region, load_id from ({FILES_COVERAGE})
    anti join (
        from staging.precedences where load_id in (select load_id from raw.counted_events where kind = 'migration')
    ) using (load_id, year, flow)
    where kind = 'migration'
"""
# The control totals, and for their years and flows, the full tables of areas above the finest. A download that gives
# way to another is still a margin.
_MARGINS = f"""
    with covered as ({_COVERED}),
    full_tables as (
        select *, false as is_aside from covered
        union all
        select year, flow, region, load_id, true from staging.ranked_coverage
        anti join covered using (year, flow, region, load_id)
        where
            precedence != load_id and kind = 'migration'
            and load_id not in (select load_id from raw.counted_events where kind = 'migration')
        qualify load_id = max(load_id) over (partition by year, flow, region)
    ),
    controls as (from staging.controls where kind = 'migration' and (flow != 'internal' or not is_between_areas))
    select load_id, year, flow, shape, origin, destination, sex, first_age, last_age, birthplace, nationality, value
    from controls
    union all
    select
        covered.load_id, covered.year, covered.flow,
        concat_ws(
            ' ', 'full', len(areas), birthplace is null, nationality is null, if(is_aside, covered.load_id, null)
        ),
        origin, destination, sex, age, age, birthplace, nationality, migrants
    from (from full_tables semi join controls using (year, flow)) as covered
    inner join (from staging.regions where not is_finest or parent is null) using (region)
    inner join raw.migration as moves on (covered.load_id, covered.year) = (moves.load_id, moves.year)
        and (origin, destination) = if(flow = 'immigration', ('abroad', region), (region, 'abroad'))
    order by all
"""


@dataclass(frozen=True)
class _Table:
    """One margin of one year's flow."""

    is_full: bool
    is_yearly: bool
    """Whether its file gives years, and not quarters or months that were added up."""
    rows: pd.DataFrame

    @cached_property
    def loads(self) -> list[int]:
        return sorted(self.rows["load_id"].unique().tolist())

    @cached_property
    def total(self) -> float:
        return float(self.rows["value"].to_numpy().sum())

    def has(self, column: str) -> bool:
        return bool(self.rows[column].notna().to_numpy().all())

    @cached_property
    def has_ages(self) -> bool:
        firsts, lasts = self.rows["first_age"].to_numpy(), self.rows["last_age"].to_numpy()
        return bool(np.where(lasts == OPEN_AGE, firsts >= LOWEST_OPEN_AGE, lasts - firsts < WIDEST_GROUP).all())


@dataclass(frozen=True)
class _Year:
    year: int
    tables: list[_Table]
    """The one whose total the others take comes last."""
    ends: list[list[str]]
    """The origins and the destinations to fit."""
    given: list[str]
    """The finest regions that a file gives in full, whose fitted cells are left out."""


def plan(database: Database, obstacles: Obstacles) -> list[Derived]:
    rows = pd.DataFrame(database.columns(_MARGINS))
    areas = dict(database.rows("select region, areas from staging.regions where is_finest order by region"))
    may_assume = set(database.values("select load_id from staging.loads where options ->> 'standard_ages' = 'true'"))
    added_up = set(database.values("select distinct load_id from raw.counted_events where kind = 'migration'"))
    flows: dict[tuple[str, int], list[_Table]] = defaultdict(list)
    for _, part in rows.groupby(["flow", "year", "shape"]):
        first = part.iloc[0]
        table = _Table(first["shape"].startswith("full"), first["load_id"] not in added_up, part)
        flows[first["flow"], int(first["year"])].append(table)
    covered = database.rows(f"select flow, year, list(region order by region) from ({_COVERED}) group by all")
    given = {(flow, year): [region for region in regions if region in areas] for flow, year, regions in covered}

    ready: dict[tuple[str, tuple[int, ...]], list[_Year]] = defaultdict(list)
    lacking: dict[tuple[str, tuple[int, ...], str], list[int]] = defaultdict(list)
    for (flow, year), tables in flows.items():
        if len(own := given.get((flow, year), [])) == len(areas):
            continue
        agreeing = _agreeing(flow, year, tables, obstacles)
        sources = tuple(sorted({load for table in agreeing for load in table.loads}))
        ends, lack = _ends(flow, agreeing, areas, bool(may_assume.intersection(sources)))
        if own and len(ends[flow == "immigration"] if ends else []) < len(areas):
            continue
        if lack:
            lacking[flow, sources, lack].append(year)
        elif ends:
            ready[flow, sources].append(_Year(year, agreeing, ends, own))
    obstacles += [
        (list(sources), f"The {flow} flow of {years_in_words(years)} cannot be fitted yet: {lack}.")
        for (flow, sources, lack), years in lacking.items()
    ]
    return [
        Derived(
            "migration",
            f"{flow} flow of {years_in_words(each.year for each in years)}, fitted",
            list(sources),
            _notes(sources, years),
            partial(_fitted_rows, flow, list(sources), years, areas),
            str(
                [
                    (each.year, each.given, [(len(table.rows), round(table.total, 6)) for table in each.tables])
                    for each in years
                ]
            )
            + str(list(areas)),
        )
        for (flow, sources), years in ready.items()
    ]


def _agreeing(flow: str, year: int, tables: list[_Table], obstacles: Obstacles) -> list[_Table]:
    """Those whose totals are near that of the largest full table, else of the latest by age, else of the latest.

    Yearly tables come before those of quarters.
    """
    *rest, chosen = sorted(
        tables,
        key=lambda table: (
            table.is_yearly,
            table.is_full,
            table.is_full * table.total,
            table.has_ages,
            table.loads[-1],
            table.total,
        ),
    )
    agreeing = [table for table in rest if abs(table.total - chosen.total) <= LARGEST_MISMATCH * chosen.total]
    for table in rest:
        if all(table is not other for other in agreeing) and table.loads != chosen.loads:
            totals = (f"{amount(each.total)} in load {' with '.join(map(str, each.loads))}" for each in (chosen, table))
            reason = f"The {flow} flow of {year} is {' and '.join(totals)}. They are too far apart to be combined."
            obstacles.append(([*table.loads, *chosen.loads], reason))
    return [*agreeing, chosen]


def _ends(
    flow: str, tables: list[_Table], areas: dict[str, list[str]], may_assume_ages: bool
) -> tuple[list[list[str]], str]:
    """The regions at each end, or else what is lacking. Neither, where a fit would add nothing."""
    finest, root = list(areas), next(iter(areas.values()))[0]
    inside = [end for end in ENDS if tables[0].rows[end].iloc[0] != "abroad"]
    is_regional = all(any(table.rows[end].isin(finest).all() for table in tables) for end in inside)
    if not is_regional and flow != "internal" and any(table.is_full for table in tables):
        return [], ""
    ends = [["abroad"] if end not in inside else finest if is_regional else [root] for end in ENDS]
    lacks = {
        "no table gives it by sex": not any(table.has("sex") for table in tables),
        "no table gives it by age (--standard-ages would assume a pattern)": not may_assume_ages
        and not any(table.has_ages for table in tables),
        "no table gives it by origin and by destination": flow == "internal" and not is_regional,
        f"it would have over {CELLS:,} cells": len(ends[0]) * len(ends[1]) * 2 * len(AGES) > CELLS,
    }
    return ends, ", and ".join(text for text, is_lacking in lacks.items() if is_lacking)


def _notes(sources: tuple[int, ...], years: list[_Year]) -> list[str]:
    notes = [
        f"Its cells are fitted to the margins in load(s) {', '.join(map(str, sources))}. What no margin crosses is "
        "taken as independent: without ages by region, every region has the same ages."
    ]
    if assumed := [each.year for each in years if not any(table.has_ages for table in each.tables)]:
        notes.append(f"Its ages in {years_in_words(assumed)} are not data, but Rogers and Castro's standard pattern.")
    return notes


def _fitted_rows(
    flow: str, sources: list[int], years: list[_Year], areas: dict[str, list[str]], obstacles: Obstacles
) -> pd.DataFrame:
    parts = []
    for each in years:
        labels: dict[str, list] = {**dict(zip(ENDS, each.ends, strict=True)), "age": AGES.tolist()}
        labels |= {name: values for name, values in SPLITS.items() if any(table.has(name) for table in each.tables)}
        shape = [len(values) for values in labels.values()]
        seed = (np.array(each.ends[0])[:, None] != np.array(each.ends[1]))[..., None, None] * _age_pattern(each.tables)
        seed = np.broadcast_to(seed.reshape(*seed.shape, *[1] * (len(shape) - 4)), shape)
        total = each.tables[-1].total
        cells, misfit = fit_margins(seed, [_margin(table, labels, areas, total) for table in each.tables])
        if misfit > LARGEST_MISMATCH:
            obstacles.append(
                (
                    sources,
                    f"The margins of the {flow} flow of {each.year} contradict each other by {misfit:.1%}, and are not "
                    "combined.",
                )
            )
            continue
        is_given = [np.isin(end, each.given) for end in each.ends]
        cells[(slice(None), is_given[1]) if flow == "immigration" else is_given[0]] = 0
        positions = np.nonzero(cells)
        columns = {
            name: pd.Categorical(values).take(place)
            for (name, values), place in zip(labels.items(), positions, strict=True)
        }
        parts.append(pd.DataFrame(columns | {"year": each.year, "age": positions[2], "migrants": cells[positions]}))
    return (
        pd.concat(parts, ignore_index=True).assign(
            derivation=lambda rows: pd.Categorical(["fitted"]).take(np.zeros(len(rows), dtype=int))
        )
        if parts
        else pd.DataFrame()
    )


def _age_pattern(tables: list[_Table]) -> Array:
    """`(age, sex)`: what shapes the ages inside a margin's groups."""
    aged = [table for table in tables if table.has_ages]
    if not aged:
        return standard_migrants()[:, None]
    table = max(aged, key=lambda table: (table.rows["first_age"].nunique(), table.has("sex")))
    rows = table.rows.assign(is_woman=table.rows["sex"].eq("F").fillna(False))
    groups = rows.groupby(["is_woman", "first_age", "last_age"])["value"].sum().reset_index()
    is_woman, firsts, lasts, counts = (groups[name].to_numpy() for name in groups)
    # Groups overlap where only some regions have an open age. Each overlap begins another series.
    series = np.cumsum(np.append(0, (firsts[1:] <= lasts[:-1]) | (is_woman[1:] != is_woman[:-1])))
    pattern = np.full((2, len(AGES)), 1e-9)
    owners = is_woman[np.unique(series, return_index=True)[1]].astype(int)
    np.add.at(pattern, owners, single_counts(series, firsts, lasts, counts, "migration"))
    return pattern.T if table.has("sex") else pattern[:1].T


def _margin(table: _Table, labels: dict[str, list], areas: dict[str, list[str]], total: float) -> Margin:
    """On each axis, a cell's group is the table's label that holds it, or else one more group, of nobody."""
    rows, cell_groups, row_groups, sizes = table.rows, [], [], []
    for name, values in labels.items():
        if name == "age":
            edges = np.unique(np.concatenate([[0], rows["first_age"], rows["last_age"] + 1]))
            inner = (rows["first_age"].to_numpy()[:, None] < edges) & (edges <= rows["last_age"].to_numpy()[:, None])
            edges = edges[~inner.any(axis=0)]
            of_cells, of_rows = (np.searchsorted(edges, ages, side="right") - 1 for ages in (AGES, rows["first_age"]))
        elif not table.has(name) or len(values) == 1:
            of_cells, of_rows = np.zeros(len(values), dtype=int), np.zeros(len(rows), dtype=int)
        else:
            of_rows, own = pd.factorize(rows[name])
            numbers = {label: number for number, label in enumerate(own)}
            holders = [areas[value] if name in ENDS else [value] for value in values]
            of_cells = np.array(
                [next((numbers[each] for each in holder if each in numbers), len(own)) for holder in holders]
            )
        cell_groups.append(of_cells)
        row_groups.append(of_rows)
        sizes.append(max(of_cells.max(), of_rows.max()) + 1)
    sums = np.bincount(np.ravel_multi_index(row_groups, sizes), rows["value"], int(np.prod(sizes))).astype(float)
    return Margin(np.ravel_multi_index(np.ix_(*cell_groups), sizes), sums * (total / table.total if table.total else 0))
