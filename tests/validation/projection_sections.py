"""The validation page's sections on projections. `empty` makes a new warehouse."""

import comparisons as compare
import current_methods
import eustat
from markdown_tables import markdown, side_by_side, summary

NAMES = {"01": "Álava", "48": "Bizkaia", "20": "Gipuzkoa", "ES-PV": "Basque Country"}


def older_sections(projected, empty):
    yield (
        "## INE's projections of 2013 and 2009\n\nBeside the tables printed in their methodologies. The first row "
        "feeds INE's printed observed rates to our trend views; the others come from Spain's tables. Of the 2009 "
        "paths, foreign departures and six years of foreign arrivals are inputs."
    )
    yield summary(
        {
            "Total fertility, from INE's observed": compare.trend_of_printed_fertility(empty()),
            "Total fertility": compare.run_indicator(projected, 1, "ine2013_fertility", "tfr"),
            "Mean age at birth": compare.run_indicator(
                projected, 1, "ine2013_fertility", "mean_age_at_birth", "mean_age"
            ),
            "Brass α": compare.projected_brass(projected, "brass_alpha"),
            "Brass β": compare.projected_brass(projected, "brass_beta"),
            "Life expectancy": compare.run_indicator(projected, 1, "ine2013_mortality", "e0"),
            "Migration paths of 2009, in people": compare.paths_of_2009(projected),
        }
    )

    stocks = compare.ine_2024(empty())
    by_age = compare.relative_gaps(stocks.query("age < 85"), "year", "sex", "age").abs().max()
    yield (
        "## The engine on an office's own assumptions\n\nINE, *Proyecciones de Población 2024-2074*: its opening "
        "stock, life tables, births and flows go in as users' tables. Its population comes out within "
        f"{compare.relative_gaps(stocks, 'year').abs().max():.4%} in every year, and {by_age:.2%} at each age under "
        "85. INE publishes flows by age, and the gap comes from turning them back into cohorts."
    )
    yield (
        "The Swiss Federal Statistical Office's scenarios of 2025 for Aargau, as distributed with the canton's "
        "`propop`. Its probabilities of leaving apply to the opening stock, so nobody leaves in the year of arrival. "
        "Our rates apply to the mean stock, so we end lower. With its departures given as people, the gap goes."
    )
    rows = []
    for scenario in ("reference", "high", "low"):
        gaps = [compare.relative_gaps(compare.aargau(empty(), scenario, flag), "year") for flag in (False, True)]
        rows.append([scenario, *(f"{gap[gap.abs().idxmax()]:+.3%}" for gap in gaps)])
    yield markdown(["Scenario", "Largest gap to 2056, as rates", "As people"], rows)


def ine_2022_sections(empty):
    yield (
        "## INE's current method\n\nMortality by the settings of the 2024 edition, from INE's life tables to 2023, "
        "beside that edition's results."
    )
    store, rows = current_methods.load_ines_life_tables(empty()), []
    for tables in ("The built-in stand-in", "The UN's"):
        e0, qx = current_methods.mortality_of_2024(store)
        gaps, errors = (
            compare.gaps(e0).groupby(e0.sex).max(),
            (qx.ours / qx.published - 1).abs().groupby(qx.sex).median(),
        )
        rows.append([tables, *(f"{gaps[sex]:.2f}" for sex in "MF"), *(f"{errors[sex]:.1%}" for sex in "MF")])
        store = store if len(rows) > 1 else current_methods.load_model_tables(store)
    yield markdown(["Model tables", "Largest gap in e0, men", "Women", "Median gap in qx of 2073, men", "Women"], rows)
    yield (
        "### The stand-in for the model life tables\n\nIts error against the UN Population Division's extended tables "
        "(2011) of the same life expectancy. Near level 100 the UN's rates at young ages are rounded to one digit."
    )
    yield markdown(
        ["Family", "Sex", "Level", "Median error in qx", "Largest from age 60", "Error in e65"],
        [
            [row.family, row.sex, row.level, f"{row.median:.1%}", f"{row.largest_from_60:.1%}", f"{row.e65:+.2f}"]
            for row in current_methods.stand_in_errors().itertuples()
        ],
    )


def eustat_sections(spain):
    run = current_methods.project_basque_country(current_methods.load_model_tables(spain))
    yield (
        "## Eustat's projection of 2017\n\nEach cell is Eustat's figure / ours, from *Proyecciones de población 2031. "
        "Informe metodológico*. Eustat used its own stocks and statistics, and we use INE's, partly fitted."
    )

    def arrivals(store, run):
        return eustat.arrivals(store, run).query("year in (2016, 2020, 2025, 2030)")

    tables = [
        (
            "Life expectancy in 2030",
            "Its curve rests on 1986-2015, and ours on 1998-2015.",
            eustat.life_expectancy,
            ".1f",
        ),
        (
            "A.1: Brass parameters",
            "Our deaths by age of 2013-2015 are fitted to provincial totals.",
            eustat.brass_parameters,
            ".2f",
        ),
        (
            "A.2: fertility by birth order",
            "Birth order in our data is fitted to national shares, so it misses the differences between territories.",
            eustat.fertility_by_order,
            ".2f",
        ),
        (
            "A.3 and A.4: arrivals",
            "The total from abroad is an input. Eustat counts moves in its own statistics, and INE's migration "
            "statistics count fewer from the rest of Spain. That population is from our `ine-2022` run of 2016, and "
            "Eustat's from INE's projection of that year.",
            arrivals,
            ",.0f",
        ),
        (
            "A.5: index of emigration",
            "To the rest of Spain and abroad. Our departures abroad by province are fitted to the population balance.",
            eustat.emigration_indices,
            ".3f",
        ),
        (
            "A.6: index of moves between the territories",
            "After the rise of 10%. The sources of the moves differ, as for arrivals.",
            eustat.internal_indices,
            ".3f",
        ),
        (
            "A.7: destinations by life stage",
            "The share that goes to the first of two destinations, by the stage's first age. Our pairs are INE's, but "
            "their ages are fitted, so they vary less by stage.",
            eustat.destination_shares,
            ".1%",
        ),
    ]
    for title, remark, figures, style in tables:
        yield f"### {title}\n\n{remark}"
        yield side_by_side(figures(spain, run).replace({"area": NAMES, "destination": NAMES}), "area", style)
