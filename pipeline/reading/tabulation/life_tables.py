"""Complete life tables from published ones: abridged or not, with any open age, and by qx, mx or lx."""

import numpy as np
import pandas as pd

from ....projector import abridged
from ....projector.axes import AGES, OPEN_AGE, Array
from ....projector.life_table import LifeTable
from ....projector.ungrouping import complete_life_table
from ..vocabulary.ages import OLDEST
from ..vocabulary.guide import Guide
from ..vocabulary.words import mentions
from .cells import Cells
from .gaps import settle_missing
from .rows import stored_frame
from .single_ages import LOWEST_OPEN_AGE, WIDEST_GROUP, age_patterns, age_spans, refuse_overlaps
from .units import UNITS

FUNCTIONS = ("qx", "mx", "lx", "ax", "ex")
E0_TOLERANCE = 0.05


def life_table_rows(cells: Cells, context: str, guide: Guide) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The rows of the tables by sex, and the published life expectancies at birth as control totals."""
    given = _by_function(cells)
    basis = next((name for name in FUNCTIONS[:3] if cells.frame[name].notna().any()), None) if given else None
    if basis is None:
        raise cells.table.refusal(
            "it has no qx, mx or lx. Name the column with one of those, or add --fill function=qx."
        )
    if "sex" not in cells.axes or cells.is_whole("sex").all():
        raise cells.table.refusal("it is not by sex, and the model needs a life table for each.")
    cells.frame[["qx", "mx"]] /= round(1 / _factor(cells, basis, context, guide))
    if basis == "qx":  # The two may be on different scales, and are otherwise within a factor of ten.
        ratio = (cells.frame["mx"] / cells.frame["qx"].where(cells.frame["qx"] > 0)).dropna()
        cells.frame["mx"] *= (
            1 if ratio.empty else 0.001 if ratio.median() > 30 else 1000 if ratio.median() < 0.01 else 1
        )
    is_e0 = (age_spans(cells)[0] == 0) & cells.frame["ex"].notna().to_numpy()
    expectancies = cells.part(is_e0)
    expectancies.frame["value"] = expectancies.frame["ex"]
    controls = stored_frame(expectancies).assign(first_age=0, last_age=0, measure="e0")
    if cells.is_whole("sex").any():
        cells.table.note("The tables for both sexes together are left out.")
        cells.keep(~cells.is_whole("sex"))
    cells.frame["value"] = cells.frame[basis]
    if basis == "qx":
        cells.frame.loc[(age_spans(cells, OLDEST)[1] == OLDEST) & cells.frame["qx"].isna(), "value"] = 1
    _drop_empty_tables(cells)
    settle_missing(cells, guide)
    refuse_overlaps(cells)
    firsts, lasts = age_spans(cells, OLDEST)
    is_complete = basis == "qx" and firsts.max() == OPEN_AGE and np.all((firsts == lasts) | (firsts == OPEN_AGE))
    if is_complete or (basis == "qx" and np.all(firsts == lasts) and cells.frame["value"].max() < 1):
        ax = cells.frame["ax"].mask((firsts == OPEN_AGE) & cells.frame["ax"].isna(), cells.frame["ex"])
        rows = stored_frame(cells).assign(age=firsts, qx=cells.frame["value"], ax=ax)
    else:
        rows = _completed(cells, basis, firsts, lasts)
    _compare_expectancies(cells, rows, controls)
    return rows[["source_row", "year", "region", "sex", "age", "qx", "ax", "derivation"]], controls


def _by_function(cells: Cells) -> bool:
    """Give the frame a column for each function, and a row for each table and age."""
    if "measure" not in cells.axes:
        return False
    groups, values = cells.groups(cells.others("measure")), cells.frame["value"].to_numpy()
    columns = {name: np.full(groups.max() + 1, np.nan) for name in FUNCTIONS}
    for name, column in columns.items():
        is_own = cells.each("measure", lambda member, name=name: member.value == name)
        column[groups[is_own]] = values[is_own]
    cells.drop_axis("measure")
    cells.frame = cells.frame.iloc[np.unique(groups, return_index=True)[1]].reset_index(drop=True).assign(**columns)
    return True


def _factor(cells: Cells, basis: str, context: str, guide: Guide) -> float:
    """A probability of 1,000 is per thousand, and so is a death rate in the hundreds."""
    if guide.options.unit:
        if not UNITS[guide.options.unit].is_rate:
            raise cells.table.refusal("a life table's --unit is rate or per-thousand.")
        return UNITS[guide.options.unit].factor
    values = cells.frame[basis]
    if basis == "lx" or (values > 1.5).mean() < 0.2:
        return 1
    if "per_thousand" in mentions("units", context) or 100 < values.max() <= (1000 if basis == "qx" else 2000):
        cells.table.note(f"Its {basis} is read as per thousand.")
        return 0.001
    raise cells.table.refusal(
        f"its {basis} goes up to {values.max():g}, and its scale is not clear. Make it per person, or add --unit "
        "per-thousand."
    )


def _drop_empty_tables(cells: Cells) -> None:
    has_figures = cells.any_in_group(
        ["year", "region"], cells.frame[list(FUNCTIONS[:3])].notna().any(axis="columns").to_numpy()
    )
    if not has_figures.all():
        first = int(np.argmax(~has_figures))
        cells.table.note(
            f"Tables with no figures are left out, the first for {cells.describe(first, ['year', 'region'])}."
        )
        cells.keep(has_figures)


def _completed(cells: Cells, basis: str, firsts: np.ndarray, lasts: np.ndarray) -> pd.DataFrame:
    """Each table's last age is its open group."""
    series = cells.groups(cells.others("age"))
    is_open = firsts == pd.Series(firsts).groupby(series).transform("max").to_numpy()
    lasts = np.where(is_open, OLDEST, lasts)
    _refuse_impossible(cells, basis, series, firsts, lasts)

    def by_age(values: pd.Series | np.ndarray) -> Array:
        grid = np.full((series.max() + 1, OLDEST + 1), np.nan)
        grid[series, firsts] = values
        return grid

    frame, starts = cells.frame, np.unique(series, return_index=True)[1]
    open_ex = frame["ex"].fillna(frame["ax"]).fillna(1 / frame["mx"].where(frame["mx"] > 0))
    values, given_ax, open_ex = by_age(frame["value"]), by_age(frame["ax"].where(firsts == lasts)), by_age(open_ex)
    is_woman = cells.each("sex", lambda member: member.value == "F")[starts]
    qx, ax = np.empty((len(starts), len(AGES))), given_ax[:, AGES]
    for chosen, ages in age_patterns(series, firsts, lasts, OLDEST + 1):
        widths, at = np.diff(ages, append=OLDEST), np.ix_(chosen, ages)
        groups_qx = _probabilities(basis, values[at], given_ax[at], widths, is_woman[chosen])
        qx[chosen], ax[chosen, OPEN_AGE] = complete_life_table(groups_qx, ages, open_ex[chosen, ages[-1]])
    cells.table.note(
        f"Its tables are completed from {basis} to single ages with {OPEN_AGE} and over, keeping the survivors at each "
        "given age."
    )
    derivation = np.full(qx.shape, "ungrouped", dtype=object)
    derivation[(by_age(firsts == lasts)[:, AGES] == 1) & (AGES < OPEN_AGE)] = None if basis == "qx" else "from_rate"
    rows = stored_frame(cells).iloc[np.repeat(starts, len(AGES))].reset_index(drop=True)
    return rows.assign(
        source_row=pd.Series(by_age(frame["row"])[:, AGES].ravel()).ffill().astype(int),
        age=np.tile(AGES, len(starts)),
        qx=qx.ravel(),
        ax=ax.ravel(),
        derivation=derivation.ravel(),
    )


def _refuse_impossible(cells: Cells, basis: str, series: np.ndarray, firsts: np.ndarray, lasts: np.ndarray) -> None:
    has_gaps = (np.bincount(series, lasts - firsts + 1) != OLDEST + 1)[series]
    is_wide = np.where(lasts == OLDEST, firsts < LOWEST_OPEN_AGE, lasts - firsts >= WIDEST_GROUP)
    if (is_bad := has_gaps | is_wide).any():
        first = int(np.argmax(is_bad))
        raise cells.refusal(
            first,
            f"the table for {cells.describe(first, cells.others('age'))} needs every age from 0 to at least "
            f"{LOWEST_OPEN_AGE}, in groups of up to {WIDEST_GROUP} years.",
        )
    values = cells.frame["value"]
    rises = values.iloc[np.argsort(firsts)].groupby(pd.Series(series)).diff().sort_index() > 0
    if basis != "mx" and (is_bad := (rises if basis == "lx" else values > 1).to_numpy()).any():
        first = int(np.argmax(is_bad))
        fault = f"{basis} is {values.iloc[first]:g} at {cells.describe(first, ['age'])}"
        raise cells.refusal(first, f"{fault}, which no life table can have. Correct it.")


def _probabilities(basis: str, values: Array, ax: Array, widths: np.ndarray, is_woman: np.ndarray) -> Array:
    if basis == "qx":
        return values
    if basis == "lx":
        return abridged.qx_from_survivors(values)
    return abridged.qx_from_rates(values, ax, widths, is_woman)


def _compare_expectancies(cells: Cells, rows: pd.DataFrame, controls: pd.DataFrame) -> None:
    """A file's own life expectancy shows whether its other columns were read rightly."""
    keys = ["year", "region", "sex"]
    published = controls[[*keys, "value"]].astype({"sex": object, "region": object})
    tables = (
        rows[[*keys, "age", "qx", "ax"]]
        .astype({"sex": object, "region": object})
        .merge(published)
        .sort_values([*keys, "age"])
    )
    if tables.empty or not np.array_equal(tables["age"], np.tile(AGES, len(tables) // len(AGES))):
        return
    qx, ax = (tables[name].to_numpy(float).reshape(-1, len(AGES)) for name in ("qx", "ax"))
    gaps = np.abs(LifeTable(qx, np.nan_to_num(ax, nan=0.5)).ex[:, 0] - tables["value"].to_numpy()[:: len(AGES)])
    worst = tables.iloc[int(np.argmax(gaps)) * len(AGES)]
    if gaps.max() > E0_TOLERANCE:
        cells.table.note(
            f"Its life expectancy at birth does not match its other columns, by up to {gaps.max():.2f} years "
            f"({worst['year']}, {worst['region']}, {worst['sex']})."
        )
    else:
        cells.table.note(
            f"{len(gaps):,} table(s) give the file's own life expectancy at birth, within {max(gaps.max(), 0.001):.3f} "
            "years."
        )
