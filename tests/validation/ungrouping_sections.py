"""The validation page's section on single ages from groups."""

import duckdb
import numpy as np
from markdown_tables import markdown
from padron.projector.life_table import LifeTable
from padron.projector.ungrouping import complete_life_table, standard_pattern, ungroup
from reference import SHARED, ine_life_tables

BY_FIVES, OF_MOTHERS, ABRIDGED = (
    np.arange(0, 90, 5),
    np.array([0, *range(15, 55, 5)]),
    np.array([0, 1, *range(5, 100, 5)]),
)
SERIES = {
    "Population": ("population", "date, sex, age, population", "true"),
    "Deaths": ("deaths", "year, sex, age, deaths", "true"),
    "Arrivals from abroad": ("migration", "year, sex, age, migrants", "origin = 'abroad'"),
    "Births": ("births", "year, 'F', mother_age, births", "true"),
}


def by_age(rows):
    table = rows.pivot_table(index=["period", "sex"], columns="age", values="value", aggfunc="sum")
    return table.reindex(columns=range(101)).fillna(0).to_numpy()


def ungrouping_sections():
    yield (
        "## Single ages from groups\n\nSpain's national figures, put in five-year groups to 85 and over (mothers to 50 "
        "and over) and expanded again. The figure is the share of the people that ends at a wrong age."
    )
    rows = []
    for name, (kind, columns, where) in SERIES.items():
        source = f"(select {columns} from '{SHARED}/data/spain/{kind}.parquet' where {where})"
        truth = by_age(duckdb.sql(f"from {source} as cells (period, sex, age, value)").df())
        firsts = OF_MOTHERS if kind == "births" else BY_FIVES
        groups, widths = np.add.reduceat(truth, firsts, axis=1), np.diff(firsts, append=101)
        found = ungroup(groups, firsts, standard_pattern(kind)), np.repeat(groups / widths, widths, axis=1)
        rows.append([name, len(truth), *(f"{np.abs(each - truth).sum() / truth.sum() / 2:.1%}" for each in found)])
    yield markdown(["Table", "Series", "Ours", "Even spread"], rows)

    tables = ine_life_tables().rename(columns={"year": "period"})
    full = LifeTable(*(by_age(tables.rename(columns={name: "value"})) for name in ("qx", "ax")))
    survivors = np.append(full.lx[:, ABRIDGED], np.zeros((len(full.lx), 1)), axis=1)
    qx, e100 = complete_life_table(1 - survivors[:, 1:] / survivors[:, :-1], ABRIDGED, full.ex[:, ABRIDGED[-1]])
    ours = LifeTable(qx, np.column_stack([full.ax[:, 0], np.full((len(qx), 99), 0.5), e100]))
    yield (
        f"INE's {len(qx)} national life tables, abridged to 0, 1-4, 5-9 and so on to 95 and over and completed again, "
        f"keep their life expectancy at birth within {np.abs(ours.ex - full.ex)[:, 0].max():.3f} years. The median "
        f"error of `qx` is {np.median(np.abs(qx / full.qx - 1)[:, 1:100]):.1%}."
    )
