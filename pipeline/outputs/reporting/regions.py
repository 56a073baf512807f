"""Each finest region's change over a run, as a map and a table."""

from dataclasses import dataclass
from datetime import date

from ....sql import query
from .maps import Map, growth_map
from .shapes import Shapes
from .subject import Cell, Subject, growth


@dataclass(frozen=True)
class Regions:
    map: Map
    headings: list[str]
    texts: int
    """How many of the columns are not figures."""
    rows: list[list[Cell]]
    total: list[Cell]
    end: date


def regional_change(subject: Subject, shapes: Shapes | None) -> Regions | None:
    if not subject.regions:
        return None
    say, names, is_estimate = subject.say, subject.run_label.area_names, subject.run_label.run.kind == "estimate"
    end = subject.database.value("select max(end_date) from results.components where run_id = ?", subject.run_id)
    territory, year = subject.run_label.territory, subject.year if is_estimate else end.year
    found = subject.database.records(
        *query("reports/regional_changes", run_id=subject.run_id, territory=territory, end_date=end, year=year)
    )
    intervals = "select area, (probability, upper - estimate) from results.area_intervals where (run_id, date) = (?, ?)"
    margins = dict(subject.database.rows(intervals, subject.run_id, end))
    decimals, has_parents = 2 if is_estimate else 1, any(each["parent"] for each in found)
    rates = {each["area"]: growth(each["closing"] - each["change"], each["closing"]) for each in found}

    def cells(each: dict) -> dict[str, Cell]:
        # A region with nobody in it has the territory's schedules in the model, and no indicators of its own.
        own, rate = (each["closing"] > 0 and each["indicators"]) or {}, rates[each["area"]]
        row = {say("report.province" if subject.is_spanish else "report.region"): Cell(names[each["area"]])}
        row |= {say("report.parent"): Cell(names.get(each["parent"], ""))} if has_parents else {}
        row[say("revisions.stock", day=say.day(end))] = subject.count(each["closing"])
        if margins:
            chance, margin = margins[each["area"]]
            row[say("report.interval", chance=say.percent(chance, 0))] = Cell(f"±{say.number(margin)}", margin)
        row |= {
            say("report.change"): subject.count(each["change"], signed=True),
            say("report.growth"): Cell(say.percent(rate, decimals, signed=True), rate),
            **{say(f"report.{name}"): subject.count(each[name], True) for name in ("natural", "foreign", "internal")},
        }
        if is_estimate:
            return row | {
                say(f"report.{name}"): subject.figure(own.get(name), n) for name, n in (("tfr", 2), ("e0", 1))
            }
        return row | {say("projection.median_age"): subject.figure(own.get("median_age"), 1)}

    *rows, total = map(cells, found)
    title = say("estimate.map") if is_estimate else say("projection.map", first=subject.year, last=end.year)
    regional = {code: rates[code] for code in subject.regions}
    drawn = growth_map(say, title, regional, names, subject.is_spanish, shapes, decimals)
    return Regions(drawn, list(total), 1 + has_parents, [list(row.values()) for row in rows], list(total.values()), end)
