"""What the report of a projection shows."""

import json
from collections.abc import Callable
from dataclasses import replace
from datetime import date

from ....sql import query
from ...periods import year_start
from ...running.past_series import Series
from .charts import Band, Line, LineChart, line_chart, pyramids
from .observed import Observed, observed
from .scenarios import Scenario, scenario_lines, scenarios
from .subject import Key, Subject

PAST_YEARS = 20
FANS = ((0.025, 0.975), (0.1, 0.9))


def projection_page(subject: Subject) -> dict[str, object]:
    say, totals, base = subject.say, subject.totals(), subject.year
    start, end = min(totals), max(totals)
    last, past, found = end.year, observed(subject, PAST_YEARS, with_rates=True), scenarios(subject)
    stocks = {day: subject.stock(day) for day in totals}
    territory = subject.run_label.area_names[subject.run_label.territory]
    settings = json.loads(subject.database.value("select settings from store.runs where run_id = ?", subject.run_id))
    young, old = (settings["indicators"][name] for name in ("working_age", "old_age"))
    aged = say("projection.old_share", age=old)

    def key(label: str, name: str, year: int, shown: Callable[[float | None], str]) -> Key:
        values = subject.indicator(name)
        first = say("projection.from", value=shown(values.get(base)), year=base)
        return Key(say("projection.in", name=label, year=year), shown(values.get(year)), first * (year > base))

    def shares(ages: slice, source: dict) -> Series:
        return {day.year: stock[:, ages].sum() / stock.sum() for day, stock in source.items() if stock.any()}

    def dependency(source: dict) -> Series:
        return {year: 1 / share - 1 for year, share in shares(slice(young, old), source).items() if share}

    def compared(title: str, unit: str, seen: Series, values: Callable[[int], Series], quantity: str) -> LineChart:
        lines, hides_some = scenario_lines(found, values)
        chart = line_chart(
            say,
            title,
            unit,
            [Line(say("report.observed"), seen, "observed"), *lines],
            base=base,
            bands=_fan(subject, quantity),
        )
        return replace(chart, note=say("projection.coincide")) if hides_some else chart

    def population(run_id: int) -> Series:
        return {day.year: value for day, value in subject.totals(run_id).items()}

    def indicator(name: str) -> Callable[[int], Series]:
        return lambda run_id: subject.indicator(name, run_id=run_id)

    shown_years = dict.fromkeys([base + (last - base + 1) // 2, last])
    groups = ((aged, slice(old, None), "first"), (say("projection.young_share", age=young), slice(young), "second"))
    return {
        "headline": say("projection.headline", territory=territory, number=say.number(totals[end]), year=last),
        "lead": subject.lead("projection.lead", totals[start], totals[end], 1),
        "keys": [
            key(aged, "old_age_share", last, say.percent),
            key(say("projection.median_age"), "median_age", last, lambda value: say.number(value, 1)),
            key(say("report.tfr"), "tfr", last - 1, lambda value: say.number(value, 2)),
            key(say("report.e0"), "e0", last - 1, lambda value: say.number(value, 1)),
        ],
        "trend": compared(say("projection.trend"), "people", past["population"], population, "population"),
        "fertility": compared(say("projection.fertility"), say("report.tfr"), past["tfr"], indicator("tfr"), "tfr"),
        "net_migration": compared(
            say("report.foreign"), "people", _net(past), lambda run: _flow(subject, "foreign", run), "net_migration"
        ),
        **_own_charts(subject, past),
        "pyramids": pyramids(
            say, {str(year): stocks[year_start(year)] for year in shown_years}, (str(base), stocks[start])
        ),
        "ageing": line_chart(
            say,
            say("projection.ageing"),
            "shares",
            [
                line
                for name, ages, style in groups
                for line in _continued(name, shares(ages, past.stocks), shares(ages, stocks), style)
            ],
            from_zero=True,
            base=base,
        ),
        "dependency": compared(
            say("projection.dependency"),
            "shares",
            dependency(past.stocks),
            indicator("dependency_ratio"),
            "dependency_ratio",
        ),
        "hypotheses": subject.database.records(
            "from results.hypotheses where run_id = ? order by setting", subject.run_id
        ),
        "scenarios": [_outcome(subject, scenario, end) for scenario in found],
        "interval": [(band.lower[last], band.upper[last]) for band in _fan(subject, "population")[1:]],
        "trajectories": settings.get("uncertainty", {}).get("trajectories"),
        "aged": aged,
        "last": last,
    }


def _fan(subject: Subject, quantity: str, sex: str = "all") -> list[Band]:
    """Empty for a projection with no trajectories."""
    quantiles = (
        "select year, value from results.quantiles "
        "where (run_id, quantity, sex, probability) = (?, ?, ?, ?) and age_group is null"
    )
    bands = [
        Band(
            subject.say("report.interval", chance=subject.say.percent(ends[1] - ends[0], 0)),
            *(dict(subject.database.rows(quantiles, subject.run_id, quantity, sex, end)) for end in ends),
        )
        for ends in FANS
    ]
    return [band for band in bands if band.lower]


def _flow(subject: Subject, name: str, run_id: int) -> Series:
    years = subject.database.records(*query("reports/yearly_flows", run_id=run_id))
    return {row["year"]: row[name] for row in years}


def _net(past: Observed) -> Series:
    arrivals, departures = past["immigration"], past["emigration"]
    return {year: arrivals[year] - departures[year] for year in arrivals.keys() & departures.keys()}


def _continued(name: str, seen: Series, projected: Series, style: str) -> list[Line]:
    return [Line("", seen, style), Line(name, projected, f"{style} dashed")]


def _own_charts(subject: Subject, past: Observed) -> dict[str, LineChart]:
    """Those with two series each, which show this scenario alone."""
    say, styles = subject.say, ("first", "second")

    def flows(title: str, *names: str) -> LineChart:
        lines = [
            line
            for name, style in zip(names, styles, strict=True)
            for line in _continued(say(f"columns.{name}"), past[name], _flow(subject, name, subject.run_id), style)
        ]
        return line_chart(say, title, "people", lines, from_zero=True, base=subject.year)

    lives = [
        line
        for sex, style in zip("MF", styles, strict=True)
        for line in _continued(say(f"sex.{sex}"), past[f"e0 {sex}"], subject.indicator("e0", sex), style)
    ]
    title = say.labels(subject.database, "indicator")["e0"]
    return {
        "lives": line_chart(
            say,
            title,
            say("report.years"),
            lives,
            base=subject.year,
            bands=[*_fan(subject, "e0", "M"), *_fan(subject, "e0", "F")],
        ),
        "vital": flows(say("projection.vital"), "births", "deaths"),
        "migration": flows(say("projection.migration"), "immigration", "emigration"),
    }


def _outcome(subject: Subject, scenario: Scenario, end: date) -> dict[str, object]:
    """On the last date of the report's run, which a scenario may not reach."""
    people = subject.totals(scenario.run_id).get(end)
    return {
        "scenario": scenario,
        "population": people,
        "difference": None if people is None else people - subject.totals()[end],
        **{
            name: subject.indicator(name, run_id=scenario.run_id).get(end.year)
            for name in ("old_age_share", "median_age")
        },
    }
