"""The sections on the combined estimate, for the validation and scores pages."""

import spain_today as today
from markdown_tables import markdown


def signed(share):
    return f"{100 * share:+.2f}%"


def size(shares):
    return f"{100 * shares.abs().mean():.2f}%"


def validation_sections(store):
    """On a warehouse of `spain_today.with_months`."""
    for quarter in [f"2022Q{number}" for number in (1, 2, 3, 4)] + today.QUARTERS:
        store.estimate(quarter)
    ends, provinces = today.quarter_ends(store), today.year_end_provinces(store)
    totals, abroad = today.gaps(ends, "period"), today.gaps(ends[ends.birthplace == "foreign"], "period")
    by_province, sums = today.gaps(provinces, "period", "region"), ends.groupby("period")[["published", "ours"]].sum()
    yield (
        "## The combined estimate\n\nEach quarter's last date beside INE's final figure. A run sees its own 1 January, "
        "earlier years' tables, and Spain's monthly births and deaths so far, as they stand today. INE's figures for "
        "provinces are to hand only for 1 January, and their column is the mean size of the 52 gaps."
    )
    recent = today.QUARTERS
    yield markdown(
        ["Quarter", "INE", "Ours", "Gap", "Born abroad", "Provinces"],
        [
            *(
                [
                    *(period, f"{row.published:,.0f}", f"{row.ours:,.0f}", signed(totals[period])),
                    *(signed(abroad[period]), size(by_province[period]) if period.endswith("4") else ""),
                ]
                for period, row in sums.iterrows()
            ),
            [
                "Mean size, 2023 and 2024",
                "",
                "",
                size(totals[recent]),
                size(abroad[recent]),
                size(by_province[recent[3::4]]),
            ],
        ],
    )
    yield (
        "In 2022 net migration rose from about 190,000 to 730,000. No table that the run sees foretells that, and "
        "every simple rule misses the year's end by over 1%. Counted migration or a known total is the only remedy."
    )
    ages = today.gaps(ends, "age_group", "period").unstack()
    yield "The mean size of the gaps by age group, over each year's four quarters:"
    yield markdown(
        ["Ages", "2022", "2023", "2024"],
        [
            [
                f"{age}-{age + 4}" if age < 90 else "90+",
                *(size(own.filter(like=year)) for year in ("2022", "2023", "2024")),
            ]
            for age, own in ages.iterrows()
        ],
    )


def score_sections(errors):
    """Of `spain_today.fourth_quarters`."""
    yield (
        "## The combined estimate\n\nThe fourth quarters of 2010-2024 on Spain's tables, against the next 1 January. "
        "Births and deaths are counted from 2021 and forecast before, and migration is always forecast. The two naive "
        "rules are no change, and the growth of the year before. The stocks take in a census's adjustment in 2010, "
        "2011 and 2020, which counts as an error."
    )
    spain, provinces = (errors[errors.breakdown == name] for name in ("total", "region"))
    rules = ("error", "constant", "last_growth")
    yield markdown(
        [
            "Year",
            "Error",
            "No change",
            "Last growth",
            "80% interval",
            "Provinces' error",
            "No change",
            "Last growth",
            "Covered",
        ],
        [
            *(
                [
                    *(row.year, *(signed(getattr(row, name)) for name in rules)),
                    f"±{100 * row.half_width:.2f}%" + ", missed" * (not row.is_held),
                    *(size(provinces[provinces.year == row.year][name]) for name in rules),
                    f"{provinces[provinces.year == row.year].is_held.mean():.0%}",
                ]
                for row in spain.itertuples()
            ),
            [
                *("Mean size", *(size(spain[name]) for name in rules), f"covers {spain.is_held.mean():.0%}"),
                *(*(size(provinces[name]) for name in rules), f"{provinces.is_held.mean():.0%}"),
            ],
        ],
    )
    yield (
        "For the total, the method is hardly better than last year's growth, because nearly all of its error is in "
        "migration. What it adds is the season, the components, the ages and the intervals."
    )
