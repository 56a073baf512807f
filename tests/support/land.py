"""A small simulated territory, made without the product's code."""

import numpy as np
import pandas as pd

HIERARCHY = [("T", None), ("N", "T"), ("S", "T"), ("A", "N"), ("B", "N"), ("C", "S")]
SIZES = {"A": 300_000, "B": 120_000, "C": 200_000}
AGES = np.arange(101)
SEXES = ["M", "F"]

# type, nationality, route, moves a year per 1000 people, mean delay in days, mean days to an ex officio removal
SERIES = [
    ("ACR", 108, "in", 1.0, 30, 0),
    ("ACR", 128, "in", 4.0, 35, 0),
    ("AOM", 128, "in", 2.0, 35, 0),
    ("BCR", 108, "out", 1.0, 70, 0),
    ("BCR", 128, "out", 1.5, 40, 0),
    ("BII", 128, "out", 2.0, 40, 400),
    ("BBC", 128, "out", 2.5, 50, 700),
    ("ACR", 108, "between", 6.0, 25, 0),
    ("ACR", 128, "between", 3.0, 25, 0),
]


def grid(**axes):
    return pd.MultiIndex.from_product(axes.values(), names=list(axes)).to_frame(index=False)


def regions(hierarchy=HIERARCHY):
    return pd.DataFrame(
        [(code, f"Region {code}", parent) for code, parent in hierarchy], columns=["region", "name", "parent"]
    )


def generate(hierarchy=HIERARCHY, sizes=SIZES, seed=1):
    """Stocks for 2001-2013, events for 2001-2012 and records of the moves of 2006-2012, in whole persons."""
    rng = np.random.default_rng(seed)
    cells = grid(year=range(2001, 2014), region=list(sizes), sex=SEXES, age=AGES)
    time, place = cells.year - 2001, cells.region.map({code: number % 5 for number, code in enumerate(sizes)})
    shape = np.exp(-((cells.age / np.where(cells.sex == "M", 80, 85)) ** 6.5)) * (
        1 + 0.2 * np.sin((cells.age - time) / 7)
    )
    cells["population"] = rng.poisson(cells.region.map(sizes) / 155 * shape * 1.005**time)
    mx = (0.004 * (cells.age == 0) + 0.0002 + 2e-5 * np.exp(0.1 * cells.age)) * np.where(cells.sex == "M", 1.2, 0.7)
    mx *= 0.98**time * (0.9 + 0.08 * place)
    mean_age = 29.5 + 0.1 * time + 0.5 * place
    fertility = (0.1 + 0.001 * time + 0.005 * place) * np.exp(-(((cells.age - mean_age) / 7.5) ** 2))
    cells["deaths"] = rng.poisson(mx * cells.population)
    cells["births"] = rng.poisson(fertility * cells.population * (cells.sex == "F") * cells.age.between(14, 50))

    events = cells[cells.year <= 2012]
    older = rng.binomial(events.deaths, np.where(events.age == 0, 0.1, 0.5))
    deaths = pd.concat(
        [
            events.assign(birth_year=events.year - events.age, deaths=events.deaths - older),
            events.assign(birth_year=events.year - events.age - 1, deaths=older),
        ]
    )
    boys = rng.binomial(events.births, 0.515)
    births = pd.concat([events.assign(sex="M", births=boys), events.assign(sex="F", births=events.births - boys)])
    population = cells.assign(date=cells.year.astype(str) + "-01-01")
    return {
        "regions": regions(hierarchy),
        "population": population[["date", "region", "sex", "age", "population"]],
        "births": births.rename(columns={"age": "mother_age"})
        .query("births > 0")[["year", "region", "mother_age", "sex", "births"]]
        .reset_index(drop=True),
        "deaths": deaths.query("deaths > 0")[["year", "region", "sex", "age", "birth_year", "deaths"]].reset_index(
            drop=True
        ),
        "migration": _yearly_moves(register := _register(rng, sizes)),
        "variations": register,
    }


def with_details(tables, seed=2):
    """The same people, drawn into birthplaces and birth orders."""
    rng = np.random.default_rng(seed)

    def split(table, amount, column, labels, first_share):
        first = rng.binomial(table[amount], first_share)
        parts = [
            table.assign(**{column: label, amount: part})
            for label, part in zip(labels, [first, table[amount] - first], strict=True)
        ]
        return pd.concat(parts, ignore_index=True)

    places, moves, register = ["native", "foreign"], tables["migration"], tables["variations"]
    births = split(tables["births"], "births", "mother_birthplace", places, 0.8)
    return tables | {
        "population": split(tables["population"], "population", "birthplace", places, 0.85),
        "births": split(births, "births", "birth_order", [1, 2], 0.55),
        "migration": split(
            moves, "migrants", "birthplace", places, np.where(moves.nationality == "national", 0.9, 0.05)
        ),
        "variations": register.assign(birth_country=register.nationality),
    }


def _yearly_moves(register):
    """The records as a migration table, each in the year of its event."""
    moves = register.fillna({"origin": "abroad", "destination": "abroad"}).query("origin != destination")
    moves = moves.assign(
        year=moves.event_date.dt.year,
        age=((moves.event_date - moves.birth_date).dt.days // 365.25).astype(int),
        nationality=np.where(moves.nationality == 108, "national", "foreign"),
    )
    moves["birth_year"] = moves.birth_date.dt.year.clip(moves.year - moves.age - 1, moves.year - moves.age)
    keys = ["year", "origin", "destination", "sex", "age", "birth_year", "nationality"]
    return moves.query("year <= 2012").groupby(keys).size().rename("migrants").reset_index()


def _register(rng, sizes):
    codes, total = np.array(list(sizes)), sum(sizes.values())
    shares = np.array(list(sizes.values())) / total
    parts = []
    for code, nationality, route, per_thousand, delay, span in SERIES:
        size = rng.poisson(7 * per_thousand * total / 1000)
        moved = np.datetime64("2006-01-01") + rng.integers(0, 7 * 365 + 2, size)
        before = (span * rng.random(size)).astype(int)
        event = moved + (span - before)
        age = np.where(rng.random(size) < 0.03, rng.uniform(80, 92, size), np.minimum(rng.gamma(4, 8, size), 79))
        here, there = rng.choice(codes, (2, size), p=shares)
        outside = "abroad" if code in ("ACR", "BCR") else None
        record = {
            "type": code,
            "event_date": event,
            "received_date": event + rng.gamma(1.5, delay / 1.5, size).astype(int),
            "previous_date": moved - before if span else np.datetime64("NaT", "D"),
            "sex": rng.choice(SEXES, size, p=[0.55, 0.45]),
            "birth_date": moved - np.maximum((age * 365.25).astype(int), before),
            "nationality": nationality,
            "origin": outside if route == "in" else here,
            "destination": outside if route == "out" else there,
        }
        parts.append(pd.DataFrame(record))
    return pd.concat(parts, ignore_index=True).rename_axis("record_id").reset_index()


def records(*groups):
    """Register records from dicts of what differs from a national's arrival in 01. `count` repeats one."""
    usual = {
        "type": "ACR",
        "event_date": "2012-01-15",
        "previous_date": None,
        "sex": "M",
        "birth_date": "1980-06-15",
        "nationality": 108,
        "origin": "abroad",
        "destination": "01",
        "count": 1,
    }
    frame = pd.DataFrame([usual | {"received_date": (usual | group)["event_date"]} | group for group in groups])
    frame = frame.loc[frame.index.repeat(frame.pop("count"))].reset_index(drop=True)
    return frame if "record_id" in frame else frame.rename_axis("record_id").reset_index()


def flat_population(dates, codes, people=1000.0):
    return grid(date=dates, region=codes, sex=SEXES, age=AGES).assign(population=people)
