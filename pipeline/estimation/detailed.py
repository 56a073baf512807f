"""A fourth quarter's yearly flows by countries (INE 2012, chapter 8)."""

import numpy as np
import pandas as pd

from ...projector.axes import AGES, Array, ratio
from ...projector.cohorts import cohort_flows, share_before_birthday
from ...projector.margins import split_in_two
from ...warehouse.runs import Rows
from ...warehouse.workspace import Workspace
from ..arrays import NATIONALITIES, SEXES
from ..checking import Finding
from ..settings.schema import Register
from ..vocabulary.countries import FORMER_TERRITORIES, NOT_STATED, STATELESS, country_groups
from ..vocabulary.members import ABROAD
from .auxiliary import Basis, YearSoFar
from .imputation import COUNTRIES, UNKNOWN, impute
from .inputs import FLOWS, INTERNAL

CELL = ["origin", "destination", "sex", "cohort", "nationality"]
"""The axes of the flows' arrays. The last of the ends is abroad."""
CLASSES = ["origin", "destination", "sex", "nationality"]
PRIOR = 1e-6
"""The weight of a wider group's odds between the nationalities, which so counts only in a cell with no records."""
NEGLIGIBLE = 1e-9


def detailed_rows(
    views: Workspace, basis: Basis, year: YearSoFar, register: Register
) -> tuple[list[Rows], list[Finding]]:
    countries = country_groups(basis.year, register.national_country)
    ends = np.array([*basis.territory.regions, ABROAD])
    records, unlisted = _records(views, basis, ends, register, countries["country"])
    younger = share_before_birthday(basis.opening, 1 / 2)[:, :, 0]
    rows, first_pattern, unknown = [Rows("countries", countries)], 0, 0.0
    for flow in FLOWS:
        own = records[records["flow"] == flow]
        moves = _by_countries(_by_nationality(flow, basis, year, own), own, register.national_country)
        if moves.empty:
            continue
        grouped = moves.groupby([*CLASSES, *COUNTRIES], as_index=False)
        patterns = grouped.agg(migrants=("migrants", "sum"))
        patterns["pattern"], pattern = (
            first_pattern + np.arange(len(patterns)),
            first_pattern + grouped.ngroup().to_numpy(),
        )
        found = impute(patterns, CLASSES)
        wanted = COUNTRIES[: 2 if flow == "internal" else 3]
        unknown += patterns["migrants"][
            patterns["pattern"].isin(found["pattern"][(found[wanted] == UNKNOWN).any(axis="columns")])
        ].sum()
        origin, destination, sex, cohort, nationality = (moves[name].to_numpy() for name in CELL)
        cells = {
            **{"origin": ends[origin], "destination": ends[destination], "sex": np.array(SEXES)[sex]},
            **{
                "birth_year": basis.year - cohort,
                "nationality": np.array(NATIONALITIES)[nationality],
                "pattern": pattern,
            },
            "younger_share": younger[destination if flow == "immigration" else origin, sex, cohort],
            "migrants": moves["migrants"].to_numpy(),
        }
        codes = {name: np.where(found[name] == UNKNOWN, np.nan, found[name]) for name in COUNTRIES}
        shares = {name: found[name].to_numpy() for name in ("pattern", "is_imputed", "share")}
        rows += [
            Rows("detailed_moves", cells, {"year": basis.year, "flow": flow}),
            Rows("detailed_patterns", codes | shares),
        ]
        first_pattern += len(patterns)
    return rows, _warnings(unlisted, unknown)


def _records(
    views: Workspace, basis: Basis, ends: np.ndarray, register: Register, listed: np.ndarray
) -> tuple[pd.DataFrame, list[int]]:
    """The year's records by `CELL` and valid countries, and the codes that are of no listed country."""
    views.evaluate("staging.year_records")
    found = pd.DataFrame(
        views.database.columns(
            f"""
            select
                flow, list_position($1, origin) - 1 as origin, list_position($1, destination) - 1 as destination,
                (sex = 'F')::integer as sex, $2 - birth_year as cohort,
                (nationality = 'foreign')::integer as nationality,
                {", ".join(f"coalesce({name}, {NOT_STATED})::integer as {name}" for name in COUNTRIES)}, registered
            from staging.year_records
            """,
            ends.tolist(),
            basis.year,
        )
    )
    successors = np.arange(NOT_STATED + 1)
    for former, successor in register.former_countries:
        successors[former] = successor
    invalid = {
        "nationality_country": [FORMER_TERRITORIES],
        "birth_country": [STATELESS],
        "other_country": [FORMER_TERRITORIES, STATELESS, register.national_country],
    }
    unlisted = set()
    for name in COUNTRIES:
        codes = successors[found[name]]
        unlisted |= set(np.setdiff1d(codes, [*listed, NOT_STATED]).tolist())
        found[name] = np.where(np.isin(codes, np.setdiff1d(listed, invalid[name])), codes, UNKNOWN)
    # A former code may lead to the nationals' country, though its holder was counted as foreign.
    is_foreign = (found["nationality"] == 1) & (found["nationality_country"] == register.national_country)
    found.loc[is_foreign, "nationality_country"] = UNKNOWN
    return found.groupby(["flow", *CELL, *COUNTRIES], as_index=False).agg(registered=("registered", "sum")), sorted(
        unlisted
    )


def _by_nationality(flow: str, basis: Basis, year: YearSoFar, records: pd.DataFrame) -> Array:
    """Step 1: the year's flow by `CELL`. The records' odds are scaled to the release's totals by nationality."""
    size = len(basis.territory.regions)
    shape = (size + 1, size + 1, len(SEXES), len(AGES), len(NATIONALITIES))
    flows = np.zeros(shape)
    if flow == "immigration":
        flows[size, :size] = np.moveaxis(cohort_flows(basis.migration.arrivals), 2, 3)
        return flows
    observed = np.zeros(shape)
    np.add.at(observed, tuple(records[name].to_numpy() for name in CELL), records["registered"].to_numpy())
    if flow == "emigration":
        odds = np.moveaxis(_with_prior(observed[:size, size], (2,), (0, 2)), 2, 0)
        totals = np.moveaxis(year.regional.emigration[:, :, 0], 2, 0)
        split = split_in_two(totals, odds, ratio(year.emigrants[..., 0], year.emigrants.sum(axis=-1)))
        flows[:size, size] = np.moveaxis(split, 0, 2)
    else:
        by_nationality = basis.migration.monthly[:, INTERNAL].sum(axis=0)
        odds = np.moveaxis(_with_prior(observed[:size, :size], (3,), (0, 1, 3)), 2, 3)
        totals = np.moveaxis(year.whole_year.pair_flows_by_cohort()[:, :, :, 0], 2, 3)
        shares = ratio(by_nationality[:, 0], by_nationality.sum(axis=-1))
        split = split_in_two(totals.reshape(-1, len(SEXES)), odds.reshape(-1, len(SEXES), 2), shares)
        flows[:size, :size] = np.moveaxis(split.reshape(odds.shape), 3, 2)
    is_negligible = flows < NEGLIGIBLE * flows.sum(axis=-1, keepdims=True)
    return np.where(is_negligible, 0, flows + (flows * is_negligible)[..., ::-1])


def _with_prior(observed: Array, near: tuple[int, ...], far: tuple[int, ...]) -> Array:
    """A cell with no records has the odds of those summed over the axes `near`, or else over `far`."""
    wider = observed.sum(axis=near, keepdims=True) + PRIOR * observed.sum(axis=far, keepdims=True)
    return np.where(observed.sum(axis=-1, keepdims=True) > 0, observed, wider)


def _by_countries(flows: Array, records: pd.DataFrame, home: int) -> pd.DataFrame:
    """Step 2: each cell shared out as its records are. One with no records has unknown countries."""
    positions = np.nonzero(flows)
    cells = pd.DataFrame({**dict(zip(CELL, positions, strict=True)), "migrants": flows[positions]})
    shares = records.assign(share=records["registered"] / records.groupby(CELL)["registered"].transform("sum"))
    moves = cells.merge(shares[[*CELL, *COUNTRIES, "share"]], how="left", on=CELL)
    moves["migrants"] *= moves.pop("share").fillna(1)
    moves[COUNTRIES] = moves[COUNTRIES].fillna(UNKNOWN).astype(int)
    moves.loc[moves["nationality"] == 0, "nationality_country"] = home
    return moves


def _warnings(unlisted: list[int], unknown: float) -> list[Finding]:
    messages = {
        f"The country code(s) {', '.join(map(str, unlisted[:20]))} are not in INE's list, and were imputed as unknown. "
        "To map them, set register.former_countries.": bool(unlisted),
        f"In the detailed flows, {unknown:,.0f} moves keep an unknown country, since no record of their flow gives "
        "one to impute.": unknown >= 0.5,
    }
    return [Finding("warning", "unknown_countries", message) for message, is_due in messages.items() if is_due]
