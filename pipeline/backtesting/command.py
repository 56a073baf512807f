"""`padron backtest`: how a method would have done."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ...sql import query
from ...warehouse.database import Database, product_version, utc_now
from ...warehouse.runs import RunHeader
from ..errors import DataError, InputError
from ..estimation.command import default_method
from ..periods import Quarter
from ..projection.command import FIRST_BASE_YEAR, LAST_BASE_YEAR
from ..projection.scenario import Start
from ..projection.setting_layers import projection_settings
from ..projection.survey import Survey
from ..session import PathLike, Progress, connect, silent
from ..settings.overrides import method_settings
from ..settings.presets import COMBINED, ESTIMATE_PRESET
from . import NAIVE
from .combined import replay_combined, scored_quarters
from .outcomes import register_outcomes, statistical_outcomes
from .replays import add_naive, replay_projection, replay_quarter
from .tables import insert, start_empty
from .variants import BASE, Overrides, estimate_variants, named_variants


@dataclass(frozen=True)
class Backtest:
    """A stored backtest. Its scores are the rows of `results.backtest_scores` with its `backtest_id`."""

    backtest_id: int
    periods: tuple[str, ...]
    """The quarters or base years that every variant could replay."""
    notes: tuple[str, ...]
    """What was left out, and why."""


@dataclass(frozen=True)
class _Plan:
    method: str
    periods: list[str]
    replay: Callable[[str, str], RunHeader]
    """Of a period and a variant."""
    notes: tuple[str, ...] = ()


def backtest(
    first: str | int,
    last: str | int,
    *,
    method: PathLike | None = None,
    compare: Mapping[str, Overrides | PathLike] | None = None,
    flows_only: bool = False,
    truth: PathLike | None = None,
    config: PathLike | None = None,
    settings: Overrides | None = None,
    db: PathLike | None = None,
    progress: Progress = silent,
) -> Backtest:
    """Replay the quarters, or a projection's base years, from `first` to `last`, and store only their errors.

    `method` is an estimate's, by default the one that `estimate` takes here, or a projection's preset or file.
    Each entry of `compare` is a variant: dotted settings, or a TOML file, to lay over those of the variant `base`.
    `flows_only` replays the register's monthly flows alone. `truth` is a file of `month, series, moves` to score
    them against.
    """
    variants = named_variants(settings or {}, compare or {})
    if method not in (None, ESTIMATE_PRESET) and (flows_only or truth):
        raise InputError(
            f"--flows-only and --truth are for the quarterly estimate by {ESTIMATE_PRESET}. Leave them out."
        )
    with connect(db, "write") as database:
        method = method or (ESTIMATE_PRESET if flows_only or truth else default_method(database))
        is_official = method == ESTIMATE_PRESET
        start_empty(database, "outcomes", "replayed")
        progress("Reading the outcomes")
        if is_official:
            plan = _official(database, _quarters(str(first), str(last)), variants, config, flows_only, truth)
        elif method == COMBINED:
            plan = _combined(database, _quarters(str(first), str(last)), variants, config)
        else:
            plan = _base_years(database, str(first), str(last), variants, config, method)
        used, refusals, notes = {}, {}, list(plan.notes)
        for period in plan.periods:
            progress(f"Replaying {period}")
            try:
                used = {name: plan.replay(period, name) for name in variants}
                notes += _hindsight(database, period, used[BASE])
            except DataError as error:
                refusals[period] = " ".join(str(error).split())
                database.execute("delete from replayed where replayed = ?", period)
        if not used:
            hint = " With --flows-only, a backtest needs the register alone." * (is_official and not flows_only)
            raise DataError(f"No period could be replayed. {refusals[plan.periods[-1]]}{hint}")
        add_naive(database, BASE, is_official)
        backtest_id, unknown = _store(database, plan, used, truth)
    notes += [f"{period} is left out. {reason}" for period, reason in refusals.items()]
    reason = f"lacks a month or a series in {truth}" if truth else "is not yet known in full"
    notes += [f"The {quantity} of {periods} {reason}, and is not scored." for quantity, periods in unknown]
    return Backtest(backtest_id, tuple(period for period in plan.periods if period not in refusals), tuple(notes))


def _hindsight(database: Database, period: str, header: RunHeader) -> list[str]:
    later = database.values(
        "select as_of from store.runs where run_id = ? and as_of > ?", header.opening_run, header.as_of
    )
    return [f"{period} opens from run {header.opening_run}, which knew what was received by {day}." for day in later]


def _quarters(first: str, last: str) -> list[Quarter]:
    quarters, end = [Quarter.parse(first)], Quarter.parse(last)
    if end < quarters[0]:
        raise InputError(f"--to {end} is before --from {quarters[0]}. Swap them.")
    while quarters[-1] < end:
        quarters.append(quarters[-1].next)
    return quarters


def _combined(
    database: Database, quarters: list[Quarter], variants: Mapping[str, Overrides], config: PathLike | None
) -> _Plan:
    chosen = {name: method_settings(COMBINED, config, overrides) for name, overrides in variants.items()}
    scored = scored_quarters(database, quarters, chosen)
    note = f"{len(quarters) - len(scored)} quarter(s) are not replayed, since no population is loaded for their end."

    def replay(period: str, variant: str) -> RunHeader:
        return replay_combined(database, variant, Quarter.parse(period), chosen[variant])

    return _Plan(COMBINED, list(map(str, scored)), replay, (note,) * (scored != quarters))


def _official(
    database: Database,
    quarters: list[Quarter],
    variants: Mapping[str, Overrides],
    config: PathLike | None,
    flows_only: bool,
    truth: PathLike | None,
) -> _Plan:
    chosen = estimate_variants(config, variants, flows_only)
    if database.values("select distinct kind from staging.loads where kind in ('counts', 'variations')") == ["counts"]:
        raise DataError("A backtest of the estimate needs the register's records, and only counts are loaded.")
    years = range(quarters[0].year, quarters[-1].year + 1)
    register_outcomes(database, chosen[BASE].to_json(), years, Path(truth) if truth else None)
    if not flows_only:
        whole = database.value("select area from staging.territory")
        statistical_outcomes(database, whole, range(years.start - 1, years.stop), with_flows=False)

    def replay(period: str, variant: str) -> RunHeader:
        return replay_quarter(database, variant, Quarter.parse(period), chosen[variant], flows_only)

    return _Plan(ESTIMATE_PRESET, list(map(str, quarters)), replay)


def _base_years(
    database: Database,
    first: str,
    last: str,
    variants: Mapping[str, Overrides],
    config: PathLike | None,
    method: PathLike,
) -> _Plan:
    is_valid = first.isdecimal() and last.isdecimal() and len(first) == len(last) == 4
    if not (is_valid and FIRST_BASE_YEAR < int(first) <= int(last) <= LAST_BASE_YEAR):
        raise InputError(
            f"For a projection, --from and --to are base years in order, like 2013 and 2017: not {first} and {last}. "
            "To replay quarters with a file of settings, give it with --config."
        )
    whole, survey = database.value("select area from staging.territory"), Survey(database)
    # An edition's hypotheses were made during its base year, so they are hindsight unless asked for.
    chosen = {
        (str(year), name): projection_settings(
            method, year, config, {"use_edition": False, **overrides}, whole, survey.targets
        )
        for year in range(int(first), int(last) + 1)
        for name, overrides in variants.items()
    }
    areas = {each.settings.territory or whole for each in chosen.values()}
    if len(areas) > 1:
        raise InputError(f"The variants are of different territories, {' and '.join(sorted(areas))}. Test each apart.")
    horizon = max(each.settings.years for each in chosen.values())
    statistical_outcomes(database, areas.pop(), range(int(first) - 1, int(last) + horizon), with_flows=True)

    def replay(period: str, variant: str) -> RunHeader:
        start = Start(int(period), None, whole, survey.description)
        return replay_projection(database, variant, start, chosen[period, variant])

    return _Plan(chosen[first, BASE].settings.method, list(dict.fromkeys(year for year, _ in chosen)), replay)


def _store(
    database: Database, plan: _Plan, used: Mapping[str, RunHeader], truth: PathLike | None
) -> tuple[int, list[tuple]]:
    """Only the figures that every variant gives are scored. Also returns the flows' periods that have no outcome."""
    insert(database, "outcomes", "backtests/known_zeros")
    unknown = database.rows(*query("backtests/unscored_flows"))
    with database.transaction():
        backtest_id = database.value("select coalesce(max(backtest_id), 0) + 1 from store.backtests")
        scored = insert(
            database,
            "store.backtest_errors",
            "backtests/errors",
            backtest_id=backtest_id,
            naive=NAIVE,
            variants=len(used),
        )
        if not scored:
            raise DataError("None of the replayed figures is known yet. Load later data, or replay earlier periods.")
        for variant, header in used.items():
            database.execute(
                "insert into store.backtests select ?, ?, ?, ?, ?, ?, max(load_id), bool_or(is_synthetic), ?, ?, ? "
                "from staging.loads",
                *(backtest_id, variant, plan.method, plan.periods[0], plan.periods[-1], truth and Path(truth).name),
                *(utc_now(), product_version(), header.settings),
            )
    return backtest_id, unknown
