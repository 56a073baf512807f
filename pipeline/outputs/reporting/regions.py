"""Each finest region's change over a run, as a map and a table."""

from dataclasses import dataclass
from datetime import date

from .maps import Map, growth_map
from .shapes import Shapes
from .subject import Cell, Subject, growth

_CHANGES = """
    with periods as (
        from results.components where run_id = $1 qualify end_date = max(end_date) over (partition by start_date)
    ),
    changes as (
        select
            coalesce(region, $2) as area, region is null as is_total,
            sum(closing) filter (end_date = $3) as closing, sum(closing - opening) as change,
            sum(births - deaths) as natural, sum(immigration - emigration) as "foreign",
            sum(internal_in - internal_out) as internal
        from periods group by rollup (region)
    ),
    indicators as (
        select area, map(list(indicator), list(value)) as indicators from results.indicators
        where run_id = $1 and sex = 'all' and year = $4 group by area
    ),
    parents as (
        select region as area, arg_max(area, level) as parent from store.regions
        where run_id = $1 and area != region and level > 0 group by region
    )
    from changes left join indicators using (area) left join parents using (area) order by is_total, area
"""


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
    found = subject.database.records(
        _CHANGES, subject.run_id, subject.run_label.territory, end, subject.year if is_estimate else end.year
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
