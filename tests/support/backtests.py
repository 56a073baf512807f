"""Backtests at full size: on simulated registers, and on Spain's tables."""

from comparisons import simulate_register
from padron import pipeline

DELAYS = {"Default": [], "Speeding up": ["--pace", 0.92, "--jitter", 0.12]}
SEEDS = {"Default": (1, 3, 5), "Speeding up": (2, 4, 6)}
TRAJECTORIES = {"uncertainty.trajectories": 1000}


def errors(store, backtest):
    return store.frame(
        "select *, abs(error / actual) as size, (actual between lower and upper)::double as held "
        f"from results.backtest_errors where backtest_id = {backtest.backtest_id}"
    )


def simulated(store, delays, seed):
    """The official and the pooled estimator over 2011-2019, against the simulated truth. The store is empty."""
    folder = simulate_register(store.path.parent, "--last", 2019, "--scale", 0.3, "--seed", seed, *DELAYS[delays])
    pipeline.load("variations", folder / "variations.parquet", db=store.path)
    compare, truth = {"pooled": {"register.estimator": "pooled"}}, folder / "truth.csv"
    done = pipeline.backtest("2011Q1", "2019Q4", compare=compare, flows_only=True, truth=truth, db=store.path)
    assert len(done.periods) == 36, done.notes
    return errors(store, done).query("breakdown == 'total'").assign(delays=delays, seed=seed)


def projections(store, method):
    """From 2013-2017, for as long as Spain's tables go on."""
    done = pipeline.backtest(2013, 2017, method=method, settings=TRAJECTORIES | {"years": 9}, db=store.path)
    assert len(done.periods) == 5, done.notes
    return errors(store, done).assign(method=method)
