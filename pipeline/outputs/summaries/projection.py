"""A projection on one screen, read back from the result views."""

from rich.table import Table

from ....sql import query
from ....warehouse.database import Database
from ...running.history import Run
from .layout import people, table

SHOWN_YEARS = 5
SOURCES = {
    "edition": "the edition",
    "data": "the data",
    "user": "you",
    "preset": "the preset",
    "assumed": "padron's own",
    "survey": "the survey",
    "scenario": "the scenario",
}


def projection_parts(database: Database, run: Run, area: str) -> list[Table]:
    first, last = map(int, run.period.split("-"))
    step = -(-(last - first) // (SHOWN_YEARS - 1))
    step = step if step < 3 else -(-step // 5) * 5
    years = [*range(first, last, step), last]
    hypotheses = database.rows(
        "select setting, source, description from results.hypotheses where run_id = ?", run.run_id
    )
    return [
        _stocks(database, run, area, years),
        _flows(database, run, area, sorted({*years[:-1], last - 1})),
        table(
            ["Hypothesis", "From", "Value"],
            [[setting, SOURCES[source], description] for setting, source, description in hypotheses],
            left=(0, 1, 2),
        ),
    ]


def _indicators(database: Database, run: Run, area: str) -> dict[tuple[str, int], float]:
    rows = database.rows(
        "select indicator || ' ' || sex, year, value from results.indicators where run_id = ? and area = ?",
        run.run_id,
        area,
    )
    return {(name, year): value for name, year, value in rows}


def _lines(
    values: dict[tuple[str, int], float], years: list[int], lines: dict[str, tuple[str, str]]
) -> list[list[str]]:
    return [
        [label, *(format(values[name, year], style) if (name, year) in values else "-" for year in years)]
        for label, (name, style) in lines.items()
    ]


def _stocks(database: Database, run: Run, area: str, years: list[int]) -> Table:
    totals = dict(
        database.rows(
            "select year(date), sum(population) from results.population_total where run_id = ? group by all", run.run_id
        )
    )
    quantiles = database.rows(*query("summaries/population_quantiles", run_id=run.run_id))
    ends = {"  80% from": ("0.1", ",.0f"), "  to": ("0.9", ",.0f")} if quantiles else {}
    lines = {"Median age": ("median_age all", ".1f"), "Old people": ("old_age_share all", ".1%")}
    lines |= {"Dependency ratio": ("dependency_ratio all", ".1%")}
    return table(
        ["On 1 January", *map(str, years)],
        [
            ["Population", *(people(totals[year]) for year in years)],
            *_lines({(end, year): value for end, year, value in quantiles}, years, ends),
            *_lines(_indicators(database, run, area), years, lines),
        ],
    )


def _flows(database: Database, run: Run, area: str, years: list[int]) -> Table:
    by_year = database.rows(*query("summaries/projected_flows", run_id=run.run_id, years=years))
    labels = ["Births", "Deaths", "Immigration", "Emigration", "  Change"]
    lines = {"Children per woman": ("tfr all", ".2f"), "Life expectancy, men": ("e0 M", ".1f")}
    lines |= {"Life expectancy, women": ("e0 F", ".1f")}
    counts = [
        [label, *(people(count, "+" if label.startswith(" ") else "") for count in counts)]
        for label, *counts in zip(labels, *by_year, strict=True)
    ]
    return table(["In the year", *map(str, years)], counts + _lines(_indicators(database, run, area), years, lines))
