"""Rewrite docs/scores.md from the reference data: `make scores`."""

import os
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

import backtests
import dengue
import pandas as pd
import spain_today
from combined_sections import score_sections
from comparisons import load_spain
from markdown_tables import markdown
from store import Store

PAGE = Path(__file__).parents[2] / "docs/scores.md"
FLOWS = {"immigration": "Arrivals", "emigration": "Departures", "internal": "Internal moves"}
QUANTITIES = {
    ("population", "total"): "Population",
    ("population", "age"): "Population by age group",
    ("population", "region"): "Population by province",
    ("births", "total"): "Births",
    ("deaths", "total"): "Deaths",
    ("immigration", "total"): "Arrivals",
    ("emigration", "total"): "Departures",
    ("tfr", "total"): "Total fertility",
    ("e0", "sex"): "Life expectancy",
}


def share(value, decimals=1, sign=""):
    return "–" if pd.isna(value) else f"{value:{sign}.{decimals}%}"


def register_sections(rows):
    yield (
        "## Simulated registers\n\nThe 36 quarters of 2011-2019, against the simulated truth, with three seeds for "
        "each pattern of delays. The registers hold 30% of Spain's moves. In the second pattern, delays shorten by 8% "
        "a year, and vary by 12% between months in place of 5%. Errors are of the flow since 1 January. In brackets "
        "is the range over the seeds."
    )
    so_far, months = (rows[rows.span == span] for span in ("year_so_far", "month"))
    table = []
    for delays in backtests.DELAYS:
        for flow, name in FLOWS.items():
            own = so_far[(so_far.delays == delays) & (so_far.quantity == flow)]
            sizes, held = (own.groupby(["variant", "seed"])[column].mean() for column in ("size", "held"))
            gains, monthly = (
                1 - sizes["pooled"] / sizes["base"],
                months.query("delays == @delays and quantity == @flow"),
            )
            table.append(
                [
                    *(f"{delays}: {name.lower()}", share(sizes["naive"].mean(), 0)),
                    *(share(sizes[variant].mean(), 2) for variant in ("base", "pooled")),
                    f"{1 - sizes['pooled'].mean() / sizes['base'].mean():.0%} ({gains.min():.0%}-{gains.max():.0%})",
                    f"{held['pooled'].mean():.0%} ({held['pooled'].min():.0%}-{held['pooled'].max():.0%})",
                    share(monthly.held.mean(), 0),
                ]
            )
    yield markdown(["Flow", "Raw counts", "Official", "Pooled", "Gain", "Coverage", "Of single months"], table)
    net = so_far[so_far.quantity == "net_migration"].groupby("delays").held.mean()
    yield (
        f"The interval of net migration, which is also the population's, covers {net['Default']:.0%} with the default "
        f"delays and {net['Speeding up']:.0%} with the others."
    )


def dengue_sections(scores):
    yield (
        "## A real triangle\n\n52,987 dengue cases by week of onset and of report, 1990-2010, as shipped with the R "
        "package NobBS. The estimators run at a weekly step, as of every third week from 1995. A week may have no "
        "cases, so the error is the sum of the errors' sizes over the sum of the outcomes."
    )
    rows = [[name, *map(share, row[:3]), share(row[3], 0)] for name, *row in scores.itertuples()]
    yield markdown(["Cases of", "Raw counts", "Official", "Pooled", "Coverage"], rows)


def projection_sections(rows):
    yield (
        "## Projections\n\nFrom each base year of 2013-2017 to 1 January 2022, with 1,000 trajectories, on Spain's "
        "tables, whose cells are partly [fitted](validation.md). The hypotheses come from the data before each base "
        "year, so these score the presets, and not the projections that INE published."
    )
    for method, own in rows.groupby("method"):
        table = []
        for (quantity, breakdown), name in QUANTITIES.items():
            cells = own[(own.quantity == quantity) & (own.breakdown == breakdown)]
            base, naive = (cells[cells.variant == variant] for variant in ("base", "naive"))
            table.append(
                [
                    *(name, *(share(base[base.horizon == years]["size"].mean()) for years in (1, 5))),
                    *(share(base["size"].mean()), share((base.error / base.actual).mean(), sign="+")),
                    *(share(naive["size"].mean()), share(base[base.horizon == 1].held.mean(), 0)),
                    share(base.held.mean(), 0),
                ]
            )
        headings = ["Error at 1 year", "At 5", "At 1 to 9", "Bias", "Naive error", "Coverage at 1 year", "At 1 to 9"]
        yield markdown([f"`{method}`", *headings], table)


def on_new_store(work, *arguments):
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder) / "padron.duckdb")
        return work(load_spain(store) if work is backtests.projections else store, *arguments)


def combined():
    with tempfile.TemporaryDirectory() as folder:
        store = load_spain(Store(Path(folder) / "padron.duckdb"))
        return spain_today.fourth_quarters(spain_today.with_months(spain_today.up_to_2025(store)))


def main():
    with ProcessPoolExecutor(min(os.cpu_count() or 1, 4), get_context("spawn")) as pool:
        real, public = pool.submit(dengue.scores, 3), pool.submit(combined)
        registers = [
            pool.submit(on_new_store, backtests.simulated, delays, seed)
            for delays, seeds in backtests.SEEDS.items()
            for seed in seeds
        ]
        projections = [pool.submit(on_new_store, backtests.projections, name) for name in ("ine-2013", "ine-2022")]
        sections = [
            "# Backtest scores\n\n`make scores` writes this page. An error is the mean size of the errors, each as a "
            "share of its outcome. Coverage is that of 80% intervals. [Backtests and intervals](uncertainty.md) has "
            "the methods, and what these figures mean.",
            *score_sections(public.result()),
            *register_sections(pd.concat(each.result() for each in registers)),
            *dengue_sections(real.result()),
            *projection_sections(pd.concat(each.result() for each in projections)),
        ]
    PAGE.write_text("\n\n".join(sections) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
