"""A fourth quarter's yearly flows by countries (INE 2012, chapter 8)."""

import numpy as np
import pandas as pd

from ...projector.axes import AGES, Array, Positions, ratio
from ...projector.cohorts import cohort_flows, share_before_birthday
from ...projector.imputation import UNKNOWN, impute
from ...projector.margins import split_in_two
from ...warehouse.rows import Labels, Rows
from ...warehouse.workspace import Workspace
from ..reading.vocabulary.countries import FORMER_TERRITORIES, NOT_STATED, STATELESS, country_groups
from ..reading.vocabulary.members import ABROAD
from ..running.arrays import NATIONALITIES, SEXES
from ..running.findings import Finding
from ..settings.schema import Register
from .auxiliary import Basis, YearSoFar
from .inputs import FLOWS, INTERNAL

CELL = ["origin", "destination", "sex", "cohort", "nationality"]
"""Each is a position on its axis. The last of the ends is abroad."""
CLASSES = ["origin", "destination", "sex", "nationality"]
COUNTRIES = ["nationality_country", "birth_country", "other_country"]
"""Like `CLASSES`, in the order that `impute` takes."""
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
        migrants = patterns["migrants"].to_numpy()
        found = impute(patterns[CLASSES].to_numpy(), patterns[COUNTRIES].to_numpy(), migrants)
        wanted = found.countries[:, : 2 if flow == "internal" else 3]
        unknown += migrants[np.unique(found.pattern[(wanted == UNKNOWN).any(axis=1)])].sum()
        origin, destination, sex, cohort, nationality = (moves[name].to_numpy() for name in CELL)
        cells = {
            **{"origin": Labels(ends, origin), "destination": Labels(ends, destination)},
            "sex": Labels(np.array(SEXES), sex),
            "birth_year": basis.year - cohort,
            "nationality": Labels(np.array(NATIONALITIES), nationality),
            "pattern": first_pattern + grouped.ngroup().to_numpy(),
            "younger_share": younger[destination if flow == "immigration" else origin, sex, cohort],
            "migrants": moves["migrants"].to_numpy(),
        }
        codes = {
            name: np.where(code == UNKNOWN, np.nan, code)
            for name, code in zip(COUNTRIES, found.countries.T, strict=True)
        }
        shares = {"pattern": first_pattern + found.pattern, "is_imputed": found.is_imputed, "share": found.share}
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


def _by_nationality(flow: str, basis: Basis, year: YearSoFar, records: pd.DataFrame) -> pd.DataFrame:
    """Step 1: the year's `migrants` by `CELL`. The records' odds are scaled to the release's totals by nationality."""
    size, pairs = len(basis.territory.regions), basis.migration.pairs
    inside, abroad = np.arange(size), np.full(size, size)
    if flow == "immigration":
        return _cells(abroad, inside, np.moveaxis(cohort_flows(basis.migration.arrivals), 2, 3))
    if flow == "emigration":
        origin, destination = inside, abroad
        odds = np.moveaxis(_odds(origin, destination, records), 2, 0)
        totals = np.moveaxis(year.regional.emigration[:, :, 0], 2, 0)
        shares = ratio(year.emigrants[..., 0], year.emigrants.sum(axis=-1))
        flows = np.moveaxis(split_in_two(totals, odds, shares), 0, 2)
    else:
        origin, destination, whole = pairs.origin, pairs.destination, year.whole_year
        assert whole.regional and whole.regional_rates and whole.regional_rates.internal
        by_nationality = basis.migration.monthly[:, INTERNAL].sum(axis=0)
        odds = np.moveaxis(_odds(origin, destination, records), 1, 2)
        totals = np.moveaxis((whole.regional_rates.internal.cells * whole.regional.exposure[origin])[:, :, 0], 1, 2)
        shares = ratio(by_nationality[:, 0], by_nationality.sum(axis=-1))
        flows, has_moves = np.zeros_like(odds), totals.any(axis=-1)
        flows[has_moves] = split_in_two(totals[has_moves], odds[has_moves], shares)
        flows = np.moveaxis(flows, 2, 1)
    is_negligible = flows < NEGLIGIBLE * flows.sum(axis=-1, keepdims=True)
    return _cells(origin, destination, np.where(is_negligible, 0, flows + (flows * is_negligible)[..., ::-1]))


def _odds(origin: Positions, destination: Positions, records: pd.DataFrame) -> Array:
    """The records `(ends, sex, cohort, nationality)`. A cell with none has those of all cohorts, else of all ends."""
    own = records.merge(pd.DataFrame({"origin": origin, "destination": destination, "ends": np.arange(len(origin))}))
    observed = np.zeros((len(origin), len(SEXES), len(AGES), len(NATIONALITIES)))
    np.add.at(observed, tuple(own[name].to_numpy() for name in ("ends", *CELL[2:])), own["registered"].to_numpy())
    wider = observed.sum(axis=2, keepdims=True) + PRIOR * observed.sum(axis=(0, 2), keepdims=True)
    return np.where(observed.sum(axis=-1, keepdims=True) > 0, observed, wider)


def _cells(origin: Positions, destination: Positions, flows: Array) -> pd.DataFrame:
    ends, *others = positions = np.nonzero(flows)
    cells = dict(zip(CELL, (origin[ends], destination[ends], *others), strict=True))
    return pd.DataFrame(cells | {"migrants": flows[positions]})


def _by_countries(cells: pd.DataFrame, records: pd.DataFrame, home: int) -> pd.DataFrame:
    """Step 2: each cell shared out as its records are. One with no records has unknown countries."""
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
