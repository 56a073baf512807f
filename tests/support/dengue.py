"""A real triangle: dengue cases by week of onset and of report, 1990-2010, as shipped with NobBS."""

import numpy as np
import pandas as pd
from padron.projector.delays.estimates import Windows
from padron.projector.delays.register import Series, complete_register, interval_widths
from padron.projector.delays.triangle import Triangle
from reference import SHARED

YEAR, QUARTER = 52, 13
WINDOWS = Windows(year=YEAR, history=5 * YEAR, pooled=YEAR, ahead=0, least_share=0.5)
SUMS = {"Latest week": 1, "Latest 4 weeks": 4, "Latest 13 weeks": QUARTER}


def counts():
    cases = pd.read_csv(SHARED / "data/triangles/dengue.csv", parse_dates=["onset_week", "report_week"])
    onset, report = ((cases[name] - cases.onset_week.min()).dt.days // 7 for name in ("onset_week", "report_week"))
    cells = np.zeros((report.max() + 1,) * 2)
    np.add.at(cells, (onset, report), cases.cases)
    return cells, onset.max() + 1


def official(cells):
    """INE's rule (2012, chapter 5) with weeks for months. Nothing here is reported a year late."""
    found, earlier = cells.sum(axis=1), cells[:, :-YEAR].sum(axis=1)
    for week in range(len(cells) - YEAR // 2, len(cells)):
        final, then = found[week - YEAR], earlier[week - YEAR]
        if final and final >= 5 * then:
            bases = pd.Series(found[week - 2 * YEAR - 2 : week]).rolling(2).sum().shift().replace(0, np.nan)
            growth = found[week - 2 * YEAR - 2 : week] / bases
            trend, season = growth.iloc[-YEAR:].mean(), growth.iloc[[-YEAR, -2 * YEAR]].mean()
            found[week] = (trend if np.isnan(season) else trend / 4 + 3 * season / 4) * found[week - 2 : week].sum()
        elif final:
            found[week] *= final / then
    return found


def scores(every):
    """From 1995 on, as of one week in `every`, to half a year before the data ends."""
    (cells, weeks), rows = counts(), []
    weights = np.array([np.arange(QUARTER)[::-1] < span for span in SUMS.values()], dtype=float)
    for present in range(5 * YEAR, weeks - YEAR // 2, every):
        known = cells[present - 5 * YEAR : present, present - 5 * YEAR : present]
        register = {"cases": Series(Triangle(known))}
        found = complete_register(register, WINDOWS)
        half = interval_widths(register, WINDOWS, found, np.ones((1, 1)), weights, 0.8, 36).half[0]
        series = {
            "actual": cells[:present].sum(axis=1),
            "raw": known.sum(axis=1),
            "official": official(known),
            "pooled": found["cases"].events,
        }
        rows.append(
            pd.DataFrame({name: weights @ each[-QUARTER:] for name, each in series.items()}, SUMS).assign(half=half)
        )
    rows = pd.concat(rows)
    errors = rows[["raw", "official", "pooled"]].sub(rows.actual, axis=0).abs()
    by_sum = errors.groupby(level=0, sort=False).sum().div(rows.actual.groupby(level=0, sort=False).sum(), axis=0)
    return by_sum.assign(coverage=(errors.pooled <= rows.half).groupby(level=0).mean())
