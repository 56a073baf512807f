"""From coarse tables to the model's cells, against the fine tables that they were made from."""

import numpy as np
import pandas as pd
import pytest
from land import AGES, SEXES, flat_population, grid, regions
from padron import pipeline
from padron.pipeline import LoadOptions, PadronError
from padron.projector.life_table import LifeTable


def grouped(rows, value, column="age", open_age=85):
    first = np.minimum(rows[column] // 5 * 5, open_age)
    labels = np.where(first == open_age, f"{open_age}+", first.astype(str) + "-" + (first + 4).astype(str))
    rows = rows.assign(**{column: labels})
    return rows.groupby([name for name in rows if name != value], as_index=False)[value].sum()


def misplaced(found, truth):
    """The share of the people that is in another cell."""
    return found.sub(truth, fill_value=0).abs().sum() / truth.sum() / 2


def test_five_year_groups_keep_their_totals_and_come_near_the_truth(read):
    truth = flat_population(["2012-01-01"], ["01", "02"])
    truth["population"] = np.exp(-((truth.age / 84) ** 7)) * (1000 + 300 * np.sin(truth.age / 9))
    groups = grouped(truth, "population")
    rows = read("population", groups).rows.astype({"date": str})
    pd.testing.assert_frame_equal(grouped(rows[list(truth)], "population"), groups, check_dtype=False)
    keys = ["region", "sex", "age"]
    assert misplaced(rows.set_index(keys).population, truth.set_index(keys).population) < 0.005
    assert set(rows.derivation) == {"ungrouped"}


def test_only_the_ages_of_an_open_group_are_derived(read):
    text = "year,sex,age,deaths\n" + "".join(f"2011,F,{age},100\n" for age in range(80, 90)) + "2011,F,90 y más,700\n"
    rows = read("deaths", text).rows.set_index("age")
    assert (rows.deaths.loc[80:89] == 100).all()
    assert rows.derivation.dropna().index.tolist() == list(range(90, 101))
    assert rows.deaths.loc[90:].sum() == pytest.approx(700)
    assert rows.deaths.loc[90:99].is_monotonic_decreasing


def test_groups_may_be_named_by_their_first_ages(read):
    found = read("births", grid(year=[2011], mother_age=range(15, 50, 5), births=[50]))
    assert sorted(found.by("mother_age")) == list(range(15, 50))
    assert found.totals == {"2011": pytest.approx(350)}


def test_groups_that_overlap_with_nothing_finer_are_refused(read):
    with pytest.raises(PadronError, match="line 3: age 18-24 overlaps age 15-19 in line 2"):
        read("births", "year,mother_age,births\n2011,15-19,5\n2011,18-24,5\n")


def true_table():
    """A Gompertz-Makeham law unlike the product's standard, to age 120."""
    ages = np.arange(121)
    qx = -np.expm1(-(0.006 * (ages == 0) + 0.0003 + 2.5e-5 * np.exp(0.098 * ages)))
    lx = np.append(1, np.cumprod(1 - qx))
    lived = (lx[1:] + lx[:-1]) / 2
    return qx, lx[:-1], lived, np.cumsum(lived[::-1])[::-1] / lx[:-1]


@pytest.mark.parametrize("firsts", [[0, 1, *range(5, 100, 5)], [0, 1, *range(5, 90, 5)], range(91), range(111)])
@pytest.mark.parametrize("functions", [["qx", "ex"], ["mx"], ["lx", "ex"]])
def test_a_life_table_of_any_detail_is_completed_with_its_survivors_and_life_expectancy(read, firsts, functions):
    qx, lx, lived, ex = true_table()
    firsts = np.array(firsts)
    deaths = -np.diff(lx[firsts], append=0)
    columns = {"qx": deaths / lx[firsts] * 1000, "mx": deaths / np.add.reduceat(lived, firsts) * 1000}
    columns |= {"lx": lx[firsts] * 1e5, "ex": ex[firsts]}
    table = pd.DataFrame({"age": firsts} | {name: columns[name] for name in functions})
    rows = read("life_table", grid(year=[2011], sex=SEXES).merge(table, how="cross")).rows.query("sex == 'F'")
    found = LifeTable(rows.qx.to_numpy(), rows.ax.fillna(0.5).to_numpy())
    assert rows.age.tolist() == AGES.tolist()
    assert found.ex[0] == pytest.approx(ex[0], abs=0.02)
    assert found.lx[firsts[firsts <= 100]] == pytest.approx(
        lx[firsts[firsts <= 100]], rel=0.02 if "mx" in functions else 1e-9
    )
    assert np.median(np.abs(found.qx[:100] / qx[:100] - 1)) < 0.02


def test_a_life_expectancy_that_the_other_columns_do_not_give_is_reported(read):
    qx, _, _, ex = true_table()
    rows = grid(year=[2011], sex=SEXES, age=AGES)
    rows = rows.assign(qx=np.where(rows.age == 100, 1, qx[rows.age]), ex=ex[rows.age])
    assert "give the file's own life expectancy" in read("life_table", rows).notes
    assert (
        "does not match its other columns, by up to 1.00 years"
        in read("life_table", rows.eval("ex = ex + (age == 0)")).notes
    )


def load(store, kind, frame, **options):
    return pipeline.load(kind, store.write(kind, frame), options=LoadOptions(**options), db=store.path)


def test_published_rates_give_births_once_the_women_are_loaded(store, tables):
    stocks = tables["population"].query("date in ['2005-01-01', '2006-01-01']")
    women = stocks.query("sex == 'F' and 15 <= age < 50").groupby(["region", "age"], as_index=False).population.mean()
    truth = women.assign(year=2005, births=women.population * 0.1 * np.exp(-(((women.age - 30) / 7.5) ** 2)))
    truth = truth.rename(columns={"age": "mother_age"}).drop(columns="population")
    groups = grouped(truth, "births", "mother_age", 100)
    rates = groups.merge(grouped(women, "population", open_age=100).rename(columns={"age": "mother_age"}))
    rates = rates.assign(rate=rates.births / rates.population * 1000).drop(columns=["births", "population"])

    store.load(regions=tables["regions"])
    assert "no births for 2005 until the population" in load(store, "births", rates)[0].notes[-1]
    _, derived = load(store, "population", stocks)
    assert (derived.file_name, derived.derived_count) == ("births of 2005, from rates", derived.row_count)
    found = store.frame("select year, area as region, age as mother_age, births from rates.fertility where area < 'N'")
    assert found.groupby("region").births.sum().to_dict() == pytest.approx(
        truth.groupby("region").births.sum().to_dict()
    )
    keys = ["region", "mother_age"]
    assert misplaced(found.set_index(keys).births, truth.set_index(keys).births) < 0.01

    # Totals by sex split them, and counted births replace them.
    boys = load(store, "births", grid(year=[2005], region=["A", "B", "C"], sex=SEXES).assign(births=[60, 40] * 3))[1]
    share = "select sum(births) filter (sex = 'M') / sum(births) from raw.births where load_id = "
    assert store.value(f"{share}{boys.load_id}") == pytest.approx(0.6)
    load(store, "births", truth.query("region == 'A'"))
    assert store.value("select count(*) from ref.loads where derived_from is not null and withdrawn_at is null") == 0


THREE = regions([("T", None), ("N", "T"), ("A", "N"), ("B", "N"), ("C", "T")])
KEYS = ["origin", "destination", "sex", "age"]


def moves(origins):
    """Moves in which age depends on sex alone, so that the margins tell every cell."""
    rows = grid(year=[2011], origin=origins, destination=["A", "B", "C"], sex=SEXES, age=AGES).query(
        "origin != destination"
    )
    pair = rows.origin.map({"abroad": 1, "A": 1, "B": 2, "C": 5}) ** rows.destination.map({"A": 1, "B": 2, "C": 0.5})
    weight = (pair + (rows.destination == "C") * (rows.sex == "F")) * 50
    return rows.assign(migrants=weight * np.exp(-(((rows.age - np.where(rows.sex == "M", 32, 27)) / 18) ** 2)))


def margin(rows, *keys):
    return rows.groupby(["year", *keys], as_index=False).migrants.sum()


def in_force(store):
    query = "select * from raw.migration semi join staging.loads using (load_id) where derivation = 'fitted'"
    return store.frame(query).set_index(KEYS).migrants


def test_margins_by_pair_and_by_age_give_the_table_that_they_came_from(store):
    truth = moves(["A", "B", "C"])
    store.load(regions=THREE)
    (pairs,) = load(store, "migration", margin(truth, "origin", "destination", "sex"))
    assert "cannot be fitted yet: no table gives it by age" in pairs.notes[-1]
    ages, fitted = load(store, "migration", margin(truth, "sex", "age"), flow="internal")
    assert misplaced(in_force(store), truth.set_index(KEYS).migrants) < 1e-9
    assert store.value(f"select derived_from from ref.loads where load_id = {fitted.load_id}").tolist() == [2, 3]
    assert "derived_inputs" in {finding.check_name for finding in pipeline.check(db=store.path)}
    assert len(load(store, "births", grid(year=[2011], mother_age=[30], births=[1]))) == 1

    with pytest.raises(PadronError, match=r"derived from load\(s\) 2, 3"):
        pipeline.withdraw(fitted.load_id, db=store.path)
    pipeline.withdraw(ages.load_id, db=store.path)
    assert in_force(store).empty


def test_a_national_table_by_age_group_is_spread_over_the_regions_of_another(store):
    truth = moves(["abroad"])
    store.load(regions=THREE)
    load(store, "migration", grouped(margin(truth, "sex", "age"), "migrants"), flow="immigration")
    by_region = margin(truth, "destination", "sex")
    (far,) = load(store, "migration", by_region.eval("migrants = migrants * 1.5"), flow="immigration")
    assert "too far apart to be combined" in far.notes[-1]
    assert "controls_disagree" in {finding.check_name for finding in pipeline.check(db=store.path)}
    load(store, "migration", by_region.eval("migrants = migrants * 1.005"), flow="immigration")
    assert in_force(store).sum() == pytest.approx(truth.migrants.sum())
    assert misplaced(in_force(store), truth.set_index(KEYS).migrants) < 0.005

    # A file's own figures for a region take the place of its fitted ones, and of no others.
    load(store, "migration", truth.query("destination == 'A'"))
    assert in_force(store).sum() == pytest.approx(truth.query("destination != 'A'").migrants.sum())
    load(store, "migration", truth)
    assert in_force(store).empty


def test_a_margin_may_come_in_several_files(store):
    truth = moves(["abroad"])
    store.load(regions=THREE)
    load(store, "migration", margin(truth, "sex", "age"), flow="immigration")
    for region in "ABC":
        load(
            store,
            "migration",
            margin(truth.query(f"destination == '{region}'"), "destination", "sex"),
            flow="immigration",
        )
    assert misplaced(in_force(store), truth.set_index(KEYS).migrants) < 1e-9


def test_margins_that_contradict_each_other_are_not_combined(store):
    truth = moves(["abroad"])
    store.load(regions=THREE)
    load(store, "migration", margin(truth, "sex", "age"), flow="immigration")
    men = margin(truth, "destination").assign(sex="M")
    assert "contradict each other" in load(store, "migration", men, flow="immigration")[0].notes[-1]
    assert in_force(store).empty


def test_standard_ages_stand_in_only_on_request_and_until_ages_are_loaded(store):
    truth = moves(["A", "B", "C"])
    store.load(regions=THREE)
    _, assumed = load(store, "migration", margin(truth, "origin", "destination", "sex"), standard_ages=True)
    assert "not data, but Rogers and Castro's" in assumed.notes[-1]
    assert in_force(store).groupby("age").sum().loc[10:].idxmax() == 23  # Their standard peaks at about 23.
    load(store, "migration", grouped(margin(truth, "sex", "age"), "migrants"), flow="internal")
    assert misplaced(in_force(store), truth.set_index(KEYS).migrants) < 0.01
