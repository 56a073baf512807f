"""The yearly step in memory, against a bare loop of one batched `numpy.linalg.solve` a year."""

import numpy as np
from padron.projector.accounts import Rates
from padron.projector.moves import Moves, Pairs
from padron.projector.plan import Plan, project
from timing import Result, timed

AGES = np.arange(101)


def territory(regions, birthplaces, pairs, seed=0):
    """An opening stock and a year's plan, with rates of the size of Spain's, each region's a little different."""
    rng, shape = np.random.default_rng(seed), (regions, 2, birthplaces, 101)
    opening = 10 ** rng.uniform(2, 4, (regions, 1, 1, 1)) * np.exp(-((AGES / 85) ** 6)) * rng.uniform(0.8, 1.2, shape)
    calendar = 0.3 + np.exp(-(((AGES - 28) / 12) ** 2))
    fertility = 0.095 * np.exp(-(((AGES - 32) / 7.5) ** 2)) * (AGES >= 15) * (AGES <= 50)
    mortality, emigration = 2e-4 + 1.8e-5 * np.exp(0.1 * AGES), 0.015 * calendar

    def varied(schedule, shape):
        return schedule * rng.uniform(0.7, 1.3, shape)

    internal = varied(0.025 * calendar * regions / len(pairs), (len(pairs), *shape[1:]))
    internal[pairs.origin == pairs.destination] = 0
    regional = Rates(
        varied(fertility, (regions, birthplaces, 101)),
        0.515,
        varied(mortality, shape),
        varied(emigration, shape),
        0.02 * calendar * opening,
        Moves(pairs, internal),
    )
    whole = np.ones((1, *shape[1:]))
    arrivals = regional.immigration.sum(axis=0, keepdims=True)
    national = Rates(fertility * whole[:, 0], 0.515, mortality * whole, emigration * whole, arrivals)
    return opening, Plan(national, regional)


def project_years(opening, plan, years):
    national, regional = opening.sum(axis=0, keepdims=True), opening
    for _ in range(years):
        year = project(national, regional, plan)
        national, regional = year.national.closing, year.regional.closing


def full_matrix(bench):
    regions, years = 52, 15
    opening, plan = territory(regions, 2, Pairs(regions, np.arange(regions**2)))
    rates = plan.regional.internal.cells.reshape(regions, regions, -1).T
    systems = np.ascontiguousarray(np.eye(regions) * (1 + rates.sum(axis=1)[:, None] / 2) - rates / 2)

    def floor():
        stock = np.ascontiguousarray(opening.reshape(regions, -1).T[..., None])
        for _ in range(years):
            stock = np.linalg.solve(systems, stock)

    trials = [(timed(floor), timed(lambda: project_years(opening, plan, years))) for _ in range(3 * bench.repeats)]
    yield Result.of("The engine: 52 regions, every pair, 15 years", "one batched solve a year", trials, 2)


def sparse_pairs(bench):
    regions, rng = 1000, np.random.default_rng(0)
    few, many = (
        territory(regions, 1, Pairs(regions, np.sort(rng.choice(regions**2, count, replace=False))))
        for count in (20_000, 80_000)
    )
    trials = [[timed(lambda each=each: project_years(*each, 2)) for each in (few, many)] for _ in range(bench.repeats)]
    yield Result.of("The engine: 1,000 regions, 80,000 pairs", "the same with 20,000", trials, 4)
