"""Where each month of a combined estimate comes from, as a chart for each component and a table."""

from itertools import groupby

from ....sql import query
from .charts import Column, ColumnChart, column_chart
from .subject import Subject

CHARTED_MONTHS = 24


def month_sources(subject: Subject) -> dict[str, object] | None:
    rows = subject.database.records(*query("reports/month_sources", run_id=subject.run_id))
    if not rows:
        return None
    say, is_part = subject.say, subject.run_label.is_part
    for row in rows:
        component, month = row["component"], row["month"]
        row["name"] = say(f"figures.{component}" + "_of_part" * (is_part and component.endswith("migration")))
        row["period"] = say("dates.month", first=say.month(month), year=month.year)
        row["style"] = "marked" if row["is_provisional"] and row["source"] == "counted" else row["source"]
        remarks = [say(f"months.{row['style']}"), *[say("months.adjusted")] * row["is_adjusted"]]
        if 0.005 < row["counted_share"] < 0.995:
            remarks.append(say("months.partly", share=say.percent(row["counted_share"], 0)))
        row["origin"] = ", ".join(remarks)
    return {
        "rows": rows,
        "styles": [
            style
            for style in ("table", "counted", "marked", "register", "shared", "forecast")
            if any(row["style"] == style for row in rows)
        ],
        "charts": [
            _chart(subject, name, list(own)[-CHARTED_MONTHS:]) for name, own in groupby(rows, lambda row: row["name"])
        ],
    }


def _chart(subject: Subject, title: str, months: list[dict]) -> ColumnChart:
    say = subject.say

    def column(row: dict) -> Column:
        month, tip = row["month"], f"{row['period']}. {row['origin']}: {say.number(row['events'])}"
        if len(months) <= 12:
            label = say.month(month)[: 3 if len(months) <= 6 else 1].capitalize()
        else:
            label = {1: str(month.year), 7: say.month(month)[:3].capitalize()}.get(month.month, "")
        return Column(label, tip, f"by-{row['style']}", row["events"], 0)

    return column_chart(say, title, list(map(column, months)))


def bridged_totals(subject: Subject, opening: float) -> dict[float, float]:
    """The population on the first day of each month before the run's own year, by the time in years."""
    rows = subject.database.rows(
        *query("reports/bridged_totals", run_id=subject.run_id, year=subject.year, opening=opening)
    )
    return dict(rows)
