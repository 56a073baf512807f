"""What the report of a quarterly estimate shows."""

from itertools import groupby

import numpy as np

from ....sql import query
from ...periods import year_start
from ...settings.presets import COMBINED
from .charts import Column, ColumnChart, Line, column_chart, line_chart, pyramids
from .month_sources import bridged_totals, month_sources
from .observed import observed
from .recent_change import Change, quarter_change, year_change
from .revisions import revisions
from .subject import Key, Subject, growth

PAST_YEARS = 10
BROAD_AGES = (0, 16, 65, 85)
PARTS = ("births", "deaths", "natural", "immigration", "emigration", "foreign", "change")


def estimate_page(subject: Subject) -> dict[str, object]:
    say, totals, new_year = subject.say, subject.totals(), year_start(subject.year)
    end = max(totals)
    by_sex = subject.database.records(*query("reports/components_by_sex", run_id=subject.run_id, end_date=end))
    whole, stock, past = by_sex[0], subject.stock(end), observed(subject, PAST_YEARS, with_rates=False)
    change = {name: say.number(whole[name], signed=True) for name in ("natural", "foreign")}
    own = {day.year + (day.month - 1) / 12: value for day, value in {new_year: whole["opening"], **totals}.items()}
    own = bridged_totals(subject, whole["opening"]) | own
    lines = [Line(say("estimate.past"), past["population"], "observed"), Line(say("estimate.own"), own, "main")]
    oldest = min(past.stocks, default=new_year)
    groups = np.add.reduceat(stock, BROAD_AGES, axis=1).T
    territory = subject.run_label.area_names[subject.run_label.territory]
    months = subject.database.records(*query("reports/register_months", run_id=subject.run_id))
    series = say.labels(subject.database, "series")
    now = whole["closing"]
    changes = {"quarter": quarter_change(subject, now), "year": year_change(subject, past, whole["opening"], end, now)}
    recent = {name: own for name, own in changes.items() if own}
    return {
        "headline": say(
            "estimate.headline", territory=territory, number=say.number(whole["closing"]), day=say.day(end)
        ),
        "lead": " ".join(
            [
                say("estimate.provisional"),
                *(_change_in_words(subject, name, own) for name, own in recent.items()),
                say("estimate.lead", **change),
            ]
        ),
        "keys": [
            *(_change_key(subject, name, own) for name, own in recent.items()),
            *(Key(say(f"report.{name}"), text, say("estimate.so_far")) for name, text in change.items()),
            *(_yearly_key(subject, name, decimals) for name, decimals in (("tfr", 2), ("e0", 1))),
        ],
        "trend": line_chart(say, say("estimate.trend"), "people", lines),
        "period": say.period(new_year, end),
        "components": {name: [sums[name] for sums in by_sex] for name in ("opening", *PARTS, "closing")},
        "largest": max(abs(whole[name]) for name in PARTS) or 1,
        "days": (say.day(new_year), say.day(end)),
        "pyramid": pyramids(
            say,
            {say("estimate.pyramid", day=say.day(end)): stock},
            (say.day(oldest), past.stocks[oldest]) if oldest < new_year else None,
        )[0],
        "age_groups": [
            (say.ages(first, following and following - 1), counts.sum(), *counts, counts.sum() / stock.sum())
            for first, following, counts in zip(BROAD_AGES, [*BROAD_AGES[1:], None], groups, strict=True)
        ],
        "interval": subject.database.records(
            "from results.intervals where (run_id, quantity, end_date) = (?, 'population', ?) and lower < upper",
            subject.run_id,
            end,
        ),
        "origins": month_sources(subject),
        "hypotheses": subject.database.records(
            "from results.hypotheses where run_id = ? order by setting", subject.run_id
        ),
        "months": months,
        "series": series,
        "monthly": [
            _monthly(subject, series.get(code) or code, list(rows))
            for code, rows in groupby(months, lambda row: row["series"])
            if subject.run_label.run.method != COMBINED
        ],
        "revisions": revisions(subject),
    }


def _change_in_words(subject: Subject, name: str, change: Change) -> str:
    say, people = subject.say, round(change.now - change.before, -2 * change.is_interpolated)
    number = say.number(abs(people))
    words = say(
        f"estimate.{'rose' if people > 0 else 'fell' if people else 'stayed'}",
        number=say("estimate.about", number=number) if change.is_interpolated else number,
    )
    return say(f"estimate.in_{name}", change=words, growth=say.percent(growth(change.before, change.now), 2, True))


def _change_key(subject: Subject, name: str, change: Change) -> Key:
    say, people = subject.say, round(change.now - change.before, -2 * change.is_interpolated)
    remark = say(
        "estimate.since_interpolated" if change.is_interpolated else "estimate.since", day=say.day(change.since)
    )
    return Key(say(f"estimate.{name}_change"), say.number(people, signed=True), remark)


def _yearly_key(subject: Subject, name: str, decimals: int) -> Key:
    say, value = subject.say, subject.indicator(name).get(subject.year)
    return Key(say(f"report.{name}"), say.number(value, decimals), say("estimate.whole_year", year=subject.year))


def _monthly(subject: Subject, title: str, months: list[dict]) -> ColumnChart:
    say = subject.say

    def column(row: dict) -> Column:
        name, method = say.month(row["month"]), say(f"estimate.methods.{row['method']}")
        tip = f"{name}. {say('estimate.registered')}: {say.number(row['registered'])}. {method}: "
        interval = () if row["lower"] is None else (row["lower"], row["upper"])
        label = name[: 3 if len(months) <= 6 else 1].capitalize()
        return Column(
            label, tip + say.number(row["estimate"]), row["method"], row["estimate"], row["registered"], interval
        )

    return column_chart(say, title, list(map(column, months)))
