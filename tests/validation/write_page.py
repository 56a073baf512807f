"""Rewrite docs/validation.md from the reference data: `make validation`."""

import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import comparisons as compare
from store import Store

PAGE = Path(__file__).parents[2] / "docs/validation.md"

INTRODUCTION = """\
# Validation

`make validation` writes this page.

| Data | What it is |
|---|---|
| Published figures | Real: printed by the office that is named |
| Spain's stocks, births, deaths and migration | INE's published margins, with cells fitted to them where the full \
cross-tables were not to be had. Deaths of 1998-2011, but for 2003, are counted from INE's microdata. Some national \
age patterns are from the Human Mortality and Human Fertility Databases |
| Spain's national life tables | Real: INE's table 27153 |
| The register | Simulated from that migration, with assumed delays |
"""


def markdown(headings, rows):
    lines = [headings, ["---", *["---:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)


def summary(comparisons):
    rows = []
    for name, comparison in comparisons.items():
        gaps = compare.gaps(comparison)
        worst = comparison.loc[gaps.idxmax()]
        cell = ", ".join(map(str, worst.drop(["published", "ours"])))
        largest = f"{gaps.max():.2g}", cell, f"{worst.published:.6g}", f"{worst.ours:.6g}"
        rows.append([name, len(gaps), f"{gaps.median():.2g}", *largest])
    return markdown(["Figure", "Cells", "Median gap", "Largest gap", "At", "Published", "Ours"], rows)


def percent(ours, published):
    return f"{100 * (ours / published - 1):+.2f}%"


def estimate_sections(spain, register):
    flows = compare.flows_to_september(spain, register).itertuples()
    yield "## Monthly flows against the simulated truth\n\nJanuary to September 2012, as of 30 September."
    yield markdown(
        ["Flow", "True", "Registered", "Gap", "Estimated", "Gap"],
        [
            [
                *(row.flow, f"{row.published:,}", f"{row.registered:,.0f}", percent(row.registered, row.published)),
                *(f"{row.ours:,.0f}", percent(row.ours, row.published)),
            ]
            for row in flows
        ],
    )

    stocks = compare.stocks_of_2013(spain).merge(spain.frame("select region, name from ref.regions"))
    furthest = stocks.loc[(stocks.ours / stocks.published - 1).abs().nlargest(3).index]
    yield (
        "## 1 January 2013\n\nThe estimate of 2012Q4 beside INE's later figures, for Spain and the three provinces "
        "furthest off. The simulated register is drawn from INE's flows, so this tests the arithmetic and the "
        "expansion, not the register as a source."
    )
    yield markdown(
        ["Area", "INE", "Ours", "Gap"],
        [
            [row.name, f"{row.published:,.0f}", f"{row.ours:,.0f}", percent(row.ours, row.published)]
            for row in [*stocks.query("region == 'ES'").itertuples(), *furthest.itertuples()]
        ],
    )

    yield (
        "## Observed rates\n\nThe provincial figures are printed in INE, *Proyección de la Población de España a Corto "
        "Plazo 2013-2023. Metodología* (2013)."
    )
    yield summary(
        {
            "Provincial total fertility, 2003-2011": compare.observed_fertility(spain),
            "Provincial life expectancy, 2011": compare.observed_life_expectancy(spain),
            "Life expectancy from INE's own qx and ax": compare.national_life_expectancy(spain),
        }
    )

    yield (
        "## Indicators estimated for 2012\n\nBeside those in INE, *Estimaciones de la Población Actual. Metodología* "
        "(2012), for Spain and its provinces. INE's rest on the population before the 2011 census, on final statistics "
        "to 2010 and on advance figures; ours on the revised population and on statistics to 2011."
    )
    yield summary(
        {
            "Total fertility": compare.run_indicator(spain, 1, "epoba2012_fertility", "tfr"),
            "Mean age at birth": compare.run_indicator(
                spain, 1, "epoba2012_fertility", "mean_age_at_birth", "mean_age"
            ),
            "Life expectancy": compare.run_indicator(spain, 1, "epoba2012_mortality", "e0"),
        }
    )


def main():
    with tempfile.TemporaryDirectory() as folder:
        register = compare.simulate_register(Path(folder))
        spain = compare.estimate_spain(Store(Path(folder) / "spain.duckdb"), register)
        sections = [INTRODUCTION.rstrip(), *estimate_sections(spain, register)]
    PAGE.write_text("\n\n".join(sections) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
