"""Exports add back to what is stored, whatever their format, level and ages."""

import re
from pathlib import Path

import duckdb
import numpy as np
import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from identities import TOLERANCE, largest_gap
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.outputs.exporting import workbook
from releases import CENTRAL, FORMULA, NAMES, SCRIPT, THIRD
from sweeps import sampled

STORED = {
    "population": "sum(population) from results.population",
    "components": "sum(closing) from results.components",
    "births": "sum(births) from results.births",
    "deaths": "sum(deaths) from results.events",
    "immigration": "sum(immigration) from results.events",
    "emigration": "sum(emigration) from results.events",
    "internal": "sum(migrants) from results.internal_flows",
    "indicators": "sum(value) from results.indicators where area in ('N', 'S') and",
}


def px_figures(path):
    text = path.read_text(encoding="cp1252")
    figures = np.array([float(each) for each in text.partition("DATA=")[2].strip("; \n").split() if each != '".."'])
    if path.stem != "components":
        return figures
    # The components are the last variable down, and the closing stock the last of nine.
    periods = re.search(r'VALUES\("Period"\)=([^;]*)', text)[1].count(",") + 1
    return figures.reshape(-1, 9, periods)[:, -1]


READERS = {
    "csv": lambda path: pd.read_csv(path).iloc[:, -1],
    "csv-es": lambda path: pd.read_csv(path, sep=";", decimal=",", encoding="utf-8-sig").iloc[:, -1],
    "parquet": lambda path: duckdb.sql(f"from '{path}'").df().iloc[:, -1],
    "px": px_figures,
}


@pytest.mark.parametrize("run_id", [THIRD, CENTRAL])
@pytest.mark.parametrize("kind", sampled([*READERS, "xlsx"], every=2))
def test_every_figure_adds_back_to_the_stored_total(releases, kind, run_id):
    done = pipeline.export(run_id, "out", format=kind, level=1, ages=5, db=releases.path)
    if kind == "xlsx":
        *sheets, _ = pd.read_excel(done.files[0], sheet_name=None, engine="calamine").values()
        totals = [sheet.iloc[:, -1].sum() for sheet in sheets]
    else:
        totals = [READERS[kind](path).sum() for path in done.files]
    with releases.held_open():
        stored = [
            releases.value(f"select {q} {'where' * ('where' not in q)} run_id = {run_id}") for q in STORED.values()
        ]
    assert totals == pytest.approx(stored, abs=TOLERANCE)
    assert any(note.startswith(("Official figures", "Cifras oficiales")) for note in done.notes)


@settings(max_examples=10)
@given(st.sampled_from([0, 1, 2]), st.sets(st.integers(1, 100), min_size=1, max_size=6))
def test_any_level_and_age_groups_hold_their_own_people(releases, level, breaks):
    firsts = [0, *sorted(breaks)]
    found = pipeline.table(THIRD, level=level, ages=firsts, date="2012-09-01", db=releases.path)
    cells = releases.frame(f"from results.population where run_id = {THIRD} and date = '2012-09-01'")
    areas = cells.region.map(dict(zip("ABC", ["TTT", "NNS", "ABC"][level], strict=True)))
    expected = cells.groupby([areas, "sex", np.digitize(cells.age, firsts)]).population.sum()
    assert found.population.tolist() == pytest.approx(expected.tolist(), abs=TOLERANCE)
    assert found.age_from.unique().tolist() == firsts
    assert found.age_to.dropna().unique().tolist() == [first - 1 for first in firsts[1:]]


def test_an_areas_moves_are_those_across_its_border_and_its_accounts_close(releases):
    found = pipeline.table(THIRD, "components", level=1, date="2012-10-01", db=releases.path)
    gap = "opening + births - deaths + immigration - emigration + internal_in - internal_out - closing"
    assert found.eval(gap).abs().max() < TOLERANCE
    where = f"where run_id = {THIRD} and end_date = '2012-10-01' and"
    north = found.query("area == 'N'")
    assert [north.internal_in.sum(), north.internal_within.sum()] == pytest.approx(
        [
            releases.value(f"select sum(migrants) from results.internal_flows {where} {ends}")
            for ends in ("origin = 'C'", "origin != 'C' and destination != 'C'")
        ]
    )


def test_a_projections_whole_horizon_is_at_the_top_level_and_a_note_says_so(releases):
    whole = pipeline.table(CENTRAL, level=0, ages="all", db=releases.path)
    stored = (
        f"select sum(population) from results.population_total where run_id = {CENTRAL} group by date order by date"
    )
    assert whole.groupby("date").population.sum().tolist() == pytest.approx(releases.frame(stored).iloc[:, 0].tolist())
    for figure in ("population", "deaths"):
        done = pipeline.export(CENTRAL, f"{figure}.csv", figures=[figure], db=releases.path)
        assert "projected to 1 January 2014" in done.notes[-1]
    within = pipeline.table(CENTRAL, "components", level=0, db=releases.path).internal_within
    assert (within.gt(0).tolist(), within.isna().sum()) == ([True] * 4 + [False] * 4, 4)


def test_a_date_keeps_its_own_stocks_indicators_and_those_of_the_year_before_it(releases):
    years = (
        pipeline.table(CENTRAL, "indicators", level=0, date="2014-01-01", db=releases.path).groupby("indicator").year
    )
    last = pipeline.table(CENTRAL, "indicators", level=0, db=releases.path).groupby("indicator").year.max()
    assert years.min().to_dict() == years.max().to_dict() == (last - 2).to_dict()
    assert (last.median_age, last.tfr) == (2016, 2015)


@pytest.mark.slow
def test_a_part_of_the_territory_does_not_pass_its_neighbours_off_as_foreigners(detailed):
    run = detailed.project("eustat-2017", territory="N", years=1, fertility__orders__window_years=10)
    done = pipeline.export(run.run_id, "part.xlsx", figures=["immigration"], ages="all", db=detailed.path)
    assert openpyxl.load_workbook("part.xlsx").sheetnames == ["Arrivals from outside", "Notes"]
    assert any("everything outside Region N" in note for note in done.notes)


@pytest.mark.slow
@pytest.mark.parametrize("lang", ["en", "es"])
def test_pc_axis_by_birthplace_loads_again(detailed, lang):
    run = detailed.project(years=1, by_birthplace=True)
    pipeline.export(run.run_id, "out.px", date="2013-01-01", lang=lang, db=detailed.path)
    (load,) = pipeline.load("population", "out.px", db=detailed.path)
    sides = (f"raw.population where load_id = {load.load_id}", "results.population where year(date) = 2013")
    amounts = (f"select *, population as amount from {side}" for side in sides)
    assert largest_gap(detailed, "region, sex, age, birthplace", *amounts) < 1e-8


@pytest.mark.parametrize(
    ("figure", "lang"), [("population", "es"), ("population", "en"), ("deaths", "es"), ("births", "en")]
)
def test_a_pc_axis_export_loads_again(releases, store, figure, lang):
    run_id, view, keys = {
        "population": (THIRD, "population", "date, region, sex, age"),
        "deaths": (CENTRAL, "events", "year, region, sex, age"),
        "births": (CENTRAL, "births", "year, region, sex, mother_age"),
    }[figure]
    store.load(regions=releases.frame("select region, name, parent from ref.regions"))
    pipeline.export(run_id, "out.px", figures=[figure], lang=lang, db=releases.path)
    pipeline.load(figure, "out.px", db=store.path)
    year = "" if figure == "population" else ", year(start_date) as year"
    stored = store.write(
        "stored", releases.frame(f"select *, {figure} as amount {year} from results.{view} where run_id = {run_id}")
    )
    assert largest_gap(store, keys, f"select *, {figure} as amount from raw.{figure}", f"from '{stored}'") < 1e-8


def test_part_of_a_year_in_pc_axis_is_not_loaded_as_a_year(releases, tmp_path):
    pipeline.export(THIRD, "out.px", figures=["deaths"], date="2012-10-01", db=releases.path)
    with pytest.raises(PadronError, match="January to September 2012"):
        pipeline.load("deaths", "out.px", db=releases.copy(tmp_path).path)


def test_names_stay_text_in_a_workbook(releases):
    for level, codes in ((1, "NS"), (2, "ABC")):
        pipeline.export(THIRD, f"{level}.xlsx", figures=["population"], level=level, ages="all", db=releases.path)
        sheet = openpyxl.load_workbook(f"{level}.xlsx").active
        assert {(cell.value, cell.data_type) for cell in sheet["C"][1:]} == {(NAMES[code], "s") for code in codes}
        assert (str(sheet["A2"].value), sheet["E2"].data_type) == ("2012-08-01 00:00:00", "n")


def test_the_command_writes_csv_as_spanish_excel_expects_it(releases, padron):
    arguments = ["export", THIRD, "--out", "a.csv", "--format", "csv-es", "--ages", "0,65", "--db", releases.path]
    done = padron(*arguments)
    assert (done.stdout, "Cifras oficiales" in done.stderr) == ("a.csv\n", True)
    lines = Path("a.csv").read_bytes().decode().split("\r\n")
    assert lines[0] == "\ufeffFecha;Territorio;Nombre;Sexo;Edad desde;Edad hasta;Población"
    assert re.fullmatch(rf"01/08/2012;A;{re.escape(SCRIPT)};Mujeres;0;64;\d+,\d+", lines[1])
    assert lines[6].startswith(f"01/08/2012;B;'{FORMULA};Mujeres;65;;")
    assert "add --overwrite" in padron(*arguments).stderr
    pipeline.export(THIRD, "a.csv", overwrite=True, db=releases.path)
    assert f"2012-08-01,B,'{FORMULA},F,0," in Path("a.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("out", "options", "message"),
    [
        ("a.txt", {}, "must end in .csv, .xlsx"),
        ("a.csv", {"format": "px"}, "must end in .px"),
        ("a", {"format": "ods"}, "must be one of: csv"),
        ("a.csv", {"figures": ["births", "deaths"]}, "holds one figure"),
        ("a.csv", {"figures": ["people"]}, "must be one of: population"),
        ("a.csv", {"figures": ["internal"], "ages": 5}, "has no ages"),
        ("a.csv", {"level": 3}, "from 0, its whole territory, to 2"),
        *(("a.csv", {"ages": ages}, "Give a width") for ages in (0, [16, 65], [0, 65, 16], [0, 101], "5")),
        ("a.csv", {"date": "2012-01-01"}, "Its dates are 2012-08-01"),
        ("a.csv", {"lang": "fr"}, "en or es"),
        ("a.xlsx", {}, "population has 1,818 rows, and a worksheet holds"),
    ],
)
def test_a_refused_export_writes_nothing(releases, monkeypatch, out, options, message):
    monkeypatch.setattr(workbook, "MOST_ROWS", 1000)
    with pytest.raises(PadronError, match=message):
        pipeline.export(THIRD, out, db=releases.path, **options)
    assert list(Path().iterdir()) == []
