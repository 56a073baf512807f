"""`padron backtest --out`: a backtest's scores as one HTML file."""

from collections import defaultdict
from pathlib import Path

from ....projector.axes import OPEN_AGE
from ....sql import query
from ...backtesting import NAIVE
from ...errors import InputError
from ...session import PathLike, connect
from ..language import Language
from .charts import Line, LineChart, line_chart
from .pages import report_path, write_page
from .scenarios import COLOURS

QUANTITIES = ("immigration", "emigration", "net_migration", "internal", "population", "births", "deaths", "tfr", "e0")
BREAKDOWNS = ("total", "sex", "series", "age", "region")


def backtest_report(backtest_id: int, out: PathLike, *, lang: str = "en", db: PathLike | None = None) -> Path:
    """Write a stored backtest's scores in `en` or `es`. It replaces only an earlier report."""
    say, path = Language.named(lang), report_path(out)
    with connect(db, "read") as database:
        variants = database.records(
            "from store.backtests where backtest_id = ? order by variant != 'base', variant", backtest_id
        )
        if not variants:
            raise InputError(f"There is no backtest {backtest_id}. They are in results.backtests.")
        scores = database.records(
            "from results.backtest_scores where backtest_id = ? "
            "order by try_cast(category as integer), category, horizon",
            backtest_id,
        )
        history = database.rows(*query("reports/backtest_history", backtest_id=backtest_id))
        names = {
            "series": say.labels(database, "series"),
            "region": dict(database.rows("select region, name from ref.regions")),
            "sex": {sex: say(f"sex.{sex}") for sex in "MF"},
            "age": {str(age): say.ages(age, age + 4 if age < OPEN_AGE else None) for age in range(0, OPEN_AGE + 1, 5)},
        }
    styles = {each["variant"]: f"colour{number % COLOURS}" for number, each in enumerate(variants)} | {
        NAIVE: "observed"
    }
    sections = [
        _section(say, quantity, own, styles, names, [row[1:] for row in history if row[0] == quantity])
        for quantity in QUANTITIES
        if (own := [row for row in scores if row["quantity"] == quantity])
    ]
    return write_page(path, "backtest", say, {"about": variants[0], "variants": list(styles), "sections": sections})


def _section(
    say: Language,
    quantity: str,
    scores: list[dict],
    styles: dict[str, str],
    names: dict[str, dict[str, str]],
    history: list[tuple],
) -> dict[str, object]:
    """Each table maps its rows' labels to each variant's scores."""
    tables: dict[str, dict[str, dict[str, dict]]] = defaultdict(lambda: defaultdict(dict))
    for row in sorted(scores, key=lambda row: (row["span"] == "month", BREAKDOWNS.index(row["breakdown"]))):
        is_whole, horizon = row["breakdown"] in ("total", "sex"), row["horizon"]
        if row["span"] == "month":
            if is_whole and row["category"] is None and horizon is not None:
                tables["month"][say("backtest.month_back", count=horizon)][row["variant"]] = row
        elif horizon is None and row["category"] is not None:
            category, known = str(row["category"]), names.get(row["breakdown"], {"all": say("report.total")})
            tables["total" if is_whole else row["breakdown"]][known.get(category, category)][row["variant"]] = row
        elif is_whole and row["category"] is None and horizon is not None:
            tables["horizon"][str(horizon)][row["variant"]] = row
    by_variant: dict[str, dict[float, float]] = defaultdict(dict)
    if history:
        for variant, year, error in history:
            by_variant[variant][year] = error
        by_variant.pop(NAIVE, None)
    else:
        for horizon, rows in tables.get("horizon", {}).items():
            for variant, row in rows.items():
                by_variant[variant][int(horizon)] = row["relative_error"] or 0
    return {"quantity": quantity, "tables": dict(tables), "chart": _chart(say, by_variant, styles, bool(history))}


def _chart(
    say: Language, errors: dict[str, dict[float, float]], styles: dict[str, str], is_history: bool
) -> LineChart | None:
    if max(map(len, errors.values()), default=0) < 2:
        return None
    lines = [
        Line(say("backtest.naive") if name == NAIVE else name, errors.get(name, {}), style)
        for name, style in styles.items()
    ]
    return line_chart(
        say, say("backtest.over_time" if is_history else "backtest.by_horizon"), "shares", lines, from_zero=True
    )
