"""Birthplace, targets, surveys, scenarios and parts of a territory, on the small simulated one."""

import re

import land
import numpy as np
import pandas as pd
import pytest
from identities import assert_projection_closes, largest_gap
from land import AGES, SEXES, grid
from padron import pipeline
from padron.pipeline import PadronError
from results import indicator, sources, yearly
from sweeps import sampled

SHORT = {"years": 6, "regional_years": 2, "target_years": [5, 6]}
NORTH = {"territory": "N", "years": 3, "fertility__orders__window_years": 10}


def of_birthplace(flow, birthplace):
    return f"{flow} * (birthplace = '{birthplace}')::int"


@pytest.mark.slow
def test_ine_2022_runs_from_any_base_year_on_earlier_data_alone(detailed, store, details):
    earlier = {kind: details[kind].query("year < 2012").sample(frac=1) for kind in ("births", "deaths", "migration")}
    store.load(regions=details["regions"], population=details["population"].query("date <= '2012-01-01'"), **earlier)
    run = detailed.project("ine-2022", **SHORT)
    assert_projection_closes(detailed, run.run_id)
    assert store.project("ine-2022", **SHORT).result_hash == run.result_hash
    assert set(sources(detailed, run).values()) == {"data", "preset"}


def test_every_target_is_met_in_its_year(detailed):
    run = detailed.project(
        "ine-2022",
        years=10,
        regional_years=0,
        fertility__foreign__tfr=[[2015, 2.0], [2021, 1.0]],
        fertility__native__mean_age=[[2013, 33.0]],
        mortality__e0_women=[[2015, 85.5], [2021, 86.5]],
        emigration__native__flow=[[2018, 500], [2021, 800]],
        emigration__native__nowcast=[100, 300],
        emigration__stages__second_half_ratio=1.5,
        emigration__stages__one_off=True,
    )
    assert np.take(indicator(detailed, run, "tfr_foreign"), [3, 6, 9]) == pytest.approx([2, 1.5, 1])
    assert indicator(detailed, run, "mean_age_at_birth_native")[1:] == pytest.approx([33] * 9)
    assert np.take(indicator(detailed, run, "e0", sex="F"), [3, 9]) == pytest.approx([85.5, 86.5])
    assert np.take(yearly(detailed, run, of_birthplace("emigration", "native")), [0, 6, 9]) == pytest.approx(
        [700, 500, 800]
    )


@pytest.mark.slow
def test_the_nowcast_from_the_register(store, details):
    """Each month of a first half has 100 arrivals, 30 of them native-born, and of a second 120. 2012 has a surge."""
    months = pd.date_range("2008-01-01", "2012-07-01", freq="MS") + pd.Timedelta(days=27)
    sizes = np.where(months.month <= 6, 10, 12) * np.where((months.year == 2012) & (months.quarter == 2), 3, 1)
    groups = [
        {"event_date": day, "destination": "A", "nationality": 128, "birth_country": country, "weight": size * tenths}
        for day, size in zip(months, sizes, strict=True)
        for country, tenths in ((108, 3), (128, 7))
    ]
    store.load(**details | {"variations": land.records(*groups)})
    settings = {"years": 1, "regional_years": 0, "immigration__native__nowcast": "register"}
    usual, corrected = (
        store.project("ine-2022", **settings, immigration__stages__one_off=flag) for flag in (False, True)
    )
    native = of_birthplace("immigration", "native")
    assert yearly(store, usual, native) == pytest.approx([0.3 * (1200 + 1.2 * 1200)])
    assert yearly(store, corrected, native) == pytest.approx([0.3 * (1200 + 1.2 * 600)])
    assert str(usual.as_of) == "2012-07-31"
    with pytest.raises(PadronError, match="nowcast of immigration in 2012 cannot be made"):
        store.project("ine-2022", **settings, immigration__stages__register_month=12)
    store.load(variations=land.records(*groups).drop(columns="birth_country"))
    with pytest.raises(PadronError, match="no birth_country"):
        store.project("ine-2022", **settings)


def test_a_survey_gives_the_medians_and_the_scenarios_standard_deviations(detailed, tmp_path):
    answers = grid(year=[2016, 2017], respondent=[1, 2, 3, 4]).assign(
        setting="fertility.native.tfr", value=[1.2, 1.3, 1.7, None, 1.0, 1.5, 1.6, 2.0]
    )
    answers.to_csv(tmp_path / "survey.csv", index=False)
    options = {"base_year": 2012, "settings": SHORT | {"survey": "survey.csv"}, "db": detailed.path}
    central, high = pipeline.project_scenarios("ine-2022", scenarios=["central", "high_fertility"], **options)
    assert indicator(detailed, central, "tfr_native")[4:] == pytest.approx([1.3, 1.55])
    spreads = answers.groupby("year").value.std()
    assert indicator(detailed, high, "tfr_native")[4:] == pytest.approx(([1.3, 1.55] + 2 * spreads).tolist())
    assert sources(detailed, central)["fertility.native.tfr"] == "survey"
    assert "7 answers of 4 people, and 1 blank" in detailed.value(
        "select description from results.hypotheses where setting = 'survey'"
    )


@pytest.mark.slow
def test_users_scenarios_run_together_as_they_do_alone(detailed, padron, tmp_path):
    (tmp_path / "mine.toml").write_text(
        'method = "ine-2013"\nyears = 2\n[scenarios.few]\nimmigration.foreign.flow = 7\nimmigration.national.flow = 0\n'
        "[scenarios.recent]\nfertility.window_years = 4\n"
    )
    result = padron("project", "mine.toml", "--base-year", 2012, "--scenario", "all", "--db", detailed.path)
    assert re.search(r"2 +few +2013 .*\n *3 +recent", result.stdout), result.stderr
    together = pipeline.runs(db=detailed.path)
    assert len({run.result_hash for run in together}) == 3
    assert yearly(detailed, together[1], "immigration") == pytest.approx([7, 7])
    for run in together[1:]:
        alone = pipeline.project("mine.toml", base_year=2012, scenario=run.scenario, db=detailed.path)
        assert alone.result_hash == run.result_hash


def test_a_scenario_that_cannot_hold_stores_none_of_them(detailed):
    before, settings = detailed.contents(), {"years": 1, "scenarios.exodus.emigration.index": 90}
    with pytest.raises(PadronError, match="Scenario exodus: In 2012"):
        pipeline.project_scenarios("ine-2013", base_year=2012, settings=settings, db=detailed.path)
    assert detailed.contents() == before


@pytest.mark.slow
def test_the_older_models_and_users_tables_run_by_birthplace(detailed):
    arrivals = grid(year=[2012], sex=SEXES, birthplace=["foreign"], age=range(50)).assign(migrants=3)
    plain, split = (detailed.project(years=1, by_birthplace=flag) for flag in (False, True))
    for flow in ("births", "deaths", "immigration", "emigration"):
        assert yearly(detailed, split, flow) == pytest.approx(yearly(detailed, plain, flow), rel=0.01)
    leaving = grid(year=[2012], sex=SEXES, age=AGES).assign(rate=0.01)
    run = detailed.project(tables={"immigration": arrivals, "emigration": leaving}, years=1, by_birthplace=True)
    assert_projection_closes(detailed, run.run_id)
    assert yearly(detailed, run, of_birthplace("immigration", "foreign")) == pytest.approx([300])


def test_a_part_of_the_territory_trades_with_the_rest(detailed, details):
    run = detailed.project("eustat-2017", **NORTH)
    assert_projection_closes(detailed, run.run_id)
    assert detailed.value("select territory from results.runs") == "N"
    assert detailed.value("select count(*) from ref.regions") == 6
    moves = details["migration"].query("2009 <= year <= 2011")
    is_in, is_out = moves.destination.isin(["A", "B"]), moves.origin.isin(["A", "B"])
    for flow, which in {"emigration": is_out & ~is_in, "immigration": is_in & ~is_out}.items():
        assert yearly(detailed, run, flow)[0] == pytest.approx(moves.migrants[which].sum() / 3, rel=0.05)
    assert any("stays as on 1 January 2012" in warning for warning in run.warnings)
    for territory in ("S", "C", "T"):
        assert_projection_closes(detailed, detailed.project("eustat-2017", **NORTH | {"territory": territory}).run_id)


@pytest.mark.slow
def test_the_rests_population_comes_from_a_run_or_a_table(detailed):
    whole = detailed.project(years=3)
    rest = detailed.frame("select year(date) as year, sex, age, population from results.population where region = 'C'")
    from_run = detailed.project("eustat-2017", **NORTH, immigration__rest__run=whole.run_id)
    same, doubled = (
        detailed.project("eustat-2017", **NORTH, immigration__rest__table=str(detailed.write("rest", table)))
        for table in (rest, rest.assign(population=2 * rest.population))
    )
    stocks = "select *, population as amount from results.population where run_id = {.run_id}"
    assert largest_gap(detailed, "date, region, sex, age", stocks.format(from_run), stocks.format(same)) < 1e-6
    flows = (
        detailed.frame("from results.assumptions where assumption = 'immigration.rest.flow'")
        .groupby("run_id")
        .value.sum()
    )
    assert flows[doubled.run_id] == pytest.approx(2 * flows[same.run_id])
    with pytest.raises(PadronError, match="covers 2012-2015, and this projection needs 2012-2016"):
        detailed.project("eustat-2017", **NORTH | {"years": 4}, immigration__rest__run=whole.run_id)
    with pytest.raises(PadronError, match="no projection of all of"):
        detailed.project("eustat-2017", **NORTH, immigration__rest__run=same.run_id)


def test_a_loaded_family_takes_the_stand_ins_place(detailed):
    cells = grid(family=["mine"], sex=SEXES, level=[70, 100], age=range(111))
    tables = cells.assign(mx=np.where(cells.level == 70, 5e-5, 3e-6) * np.exp(0.1 * cells.age))
    settings = {"years": 50, "regional_years": 0, "mortality__logistic__men__family": "Mine", "mortality__e0_men": 88}
    run = detailed.load(model_life_table=tables).project("ine-2022", **settings)
    qx = detailed.frame("select qx from results.life_tables where (year, sex) = (2061, 'M') order by age").qx
    assert indicator(detailed, run, "e0", sex="M")[-1] == pytest.approx(88)
    assert qx[30] / qx[20] == pytest.approx(np.e, rel=0.001)
    with pytest.raises(PadronError, match="mine, sex M, level 70 lacks some single ages"):
        detailed.load(model_life_table=tables.query("age != 7")).project("ine-2022", **settings)


@pytest.mark.slow
def test_data_without_birthplace_or_order_is_refused(loaded):
    with pytest.raises(
        PadronError, match=r"(?s)births table of 2002.*no mother_birthplace.*migration table.*population table"
    ):
        loaded.project("ine-2022")
    with pytest.raises(PadronError, match=r"no birth_order.*first_t_by_order"):
        loaded.project("eustat-2017", **NORTH)
    run = loaded.project(
        "eustat-2017", **NORTH, fertility__orders__first_t_by_order=[3], fertility__orders__join_years=0
    )
    same = loaded.project(territory="N", years=3)
    assert indicator(loaded, run, "tfr", "N") == pytest.approx(indicator(loaded, same, "tfr", "N"))


REFUSALS = [
    ({"mortality__e0_men": [[2061, 70]]}, "can reach about .* not 70"),
    ({"mortality__logistic__men__upper": 75}, "must lie below and above"),
    ({"mortality__logistic__men__upper": 99, "mortality__e0_men": 88}, "upper would have no effect"),
    ({"mortality__logistic__men__family": "UN_Chilean"}, "stand-in only for"),
    ({"mortality__logistic__min_years": 12}, "lack the deaths or life tables of 2000.*logistic.min_years"),
    ({"mortality__logistic__men__level": 110}, "110.0 is needed"),
    ({"fertility__native__mean_age": 49.9}, "fertility.native.mean_age: no curve"),
    ({"fertility__tfr": 2}, "set in fertility.native"),
    ({"immigration__national__flow": 2}, "by_birthplace is true"),
    ({"immigration__foreign__flow": [[2014, 5]]}, "first target is in 2014"),
    ({"immigration__foreign__nowcast": 0}, "reaches -.*immigration.foreign.nowcast"),
    ({"immigration__foreign__nowcast": [1, 2, 3]}, "first quarter, second"),
    ({"immigration__stages__curve_years": 5}, "goes through 2006"),
    ({"emigration__foreign__flow": "regression"}, 'needs emigration.model = "totals"'),
    ({"emigration__foreign__nowcast": 1e6}, "foreign-born"),
    ({"territory": "ES-PV"}, "no such code.*territory=T"),
    ({"scenarios__all__years": 3}, "cannot be called 'all'"),
    ({"tables": {"immigration": grid(year=[2012], sex=SEXES, age=[3]).assign(migrants=1)}}, "no column birthplace"),
]


@pytest.mark.parametrize(("options", "message"), sampled(REFUSALS, [message[:30] for _, message in REFUSALS]))
def test_what_cannot_hold_is_refused(detailed, options, message):
    with pytest.raises(PadronError, match=message):
        detailed.project("ine-2022", years=4, regional_years=0, **options)
    assert pipeline.runs(db=detailed.path) == []
