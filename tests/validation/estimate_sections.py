"""The validation page's sections on the quarterly estimate."""

import comparisons as compare
from markdown_tables import markdown, percent, summary


def estimate_sections(spain, register):
    flows = compare.flows_to_september(spain, register).itertuples()
    yield "## Monthly flows against the simulated truth\n\nBy `ine-2012`, for 2012 to September, as of 30 September."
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
