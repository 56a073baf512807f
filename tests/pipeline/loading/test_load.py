import gzip

import duckdb
import pandas as pd
import pytest
from land import flat_population, grid, records, regions
from padron import pipeline
from padron.pipeline import PadronError

BIRTHS = "year,region,mother_age,births\n2011,01,30,1234.5\n2011,28,31,7\n"
DEATHS = "year,region,sex,age,birth_year,deaths\n"
RECORD = "record_id,type,event_date,received_date,previous_date,sex,birth_date,nationality,origin,destination\n"
POPULATION = flat_population(["2012-01-01"], ["01"])
LIFE_TABLE = grid(year=[2011], region=["ES"], sex=["M", "F"], age=range(101)).assign(qx=lambda rows: rows.age / 100)

BAD_FILES = [
    ("births", "region,mother_age,births\n01,30,5\n", "no column of years.*--fill year="),
    ("births", "year,region,mother_age\n2011,01,30\n", "which column holds the figures"),
    ("births", BIRTHS + "\n2011,99,30,5\n", "line 5: region is '99'. It must be a code or name.*--crosswalk"),
    ("births", BIRTHS + "2011,,30,5\n", "line 4: region is blank"),
    ("births", BIRTHS + "2011,02,30,-5\n2011,03,30,-6\n", "line 4: .* is -5, which is negative.*1 more figure"),
    ("births", BIRTHS + "2011,02,30,\n", "line 4: the figure for year 2011, region 02, age 30 is missing"),
    ("births", BIRTHS + "2011,02,30,nan\n", "line 4: .* is missing"),
    ("births", BIRTHS + "2011,02,30,inf\n", "line 4: the figure is 'inf'"),
    ("births", BIRTHS + "2011,02,30.5,1\n", "line 4: mother_age is '30.5'. It must be an age"),
    ("births", BIRTHS + "2011,02,3,1\n", "line 4: the mother's age is 3"),
    ("births", BIRTHS + "2011,1,30,9\n", r"line 4: a duplicate of line 2 \(year 2011, region 01, age 30\)"),
    ("births", BIRTHS + "2011,0\n", "line 4: mother_age is blank"),
    ("births", BIRTHS + "2011,02,30,1,5\n", "line 4: '5' is in cell 5, and the header has 4"),
    ("births", BIRTHS + "2011,02,30,1\n" * 200 + "2011,02,30,1,5\n", "line 204: .* has 5 cell"),
    ("births", BIRTHS + '2011,"02,30,1\n', "line 4"),
    ("births", BIRTHS + '2011,02,30,"0,5"\n', "figures of two forms, 1234.5 and 0,5"),
    ("births", "year,region,mother_age,births,births\n2011,01,30,1,2\n", "the column births twice"),
    ("births", "year,mnth,region,mother_age,births\n2011,1,01,30,1\n", "If it is month, rename it"),
    ("births", "year,region,mother_age,sex,births\n2011,01,30,M,9\n2011,01,30,,2\n", "line 3: the total .* is 2"),
    ("births", "Defunciones\nAño;Edad;Total\n2011;30;5\n", "speak of deaths, not births"),
    ("births", "year,region,mother_age,births\n", "no rows"),
    ("births", "", "is empty"),
    ("births", "<!DOCTYPE html><html>", "is a web page"),
    ("births", b"PK\x03\x04rest", "cannot be read as a zip archive or an Excel workbook"),
    ("births", b"\xd0\xcf\x11\xe0rest", "cannot be read as an Excel workbook"),
    ("births", b"PAR1 cut short", "not a whole Parquet file"),
    ("births", b"\x1f\x8b cut short", "cannot be read"),
    ("births", b"\x81\x8d\x00\x01\x02\x03", "not text"),
    ("births", "año,región\n".encode() + "Ávila".encode("cp1252"), "UTF-8 in part"),
    ("deaths", DEATHS + "2011,01,X,30,1981,1\n", "sex is 'X'"),
    ("deaths", DEATHS + "2011,01,M,30,1970,1\n", "aged 30 in 2011 cannot be born in 1970"),
    ("deaths", "Tasas de mortalidad\nAño;Sexo;Edad;Total\n2011;Hombres;30;0,5\n", "Load death rates as life_table"),
    ("population", POPULATION.query("age != 57"), "missing 2 row.*region 01, sex F, age 57"),
    ("population", POPULATION.assign(birthplace="native"), "missing 202 row.*birthplace foreign"),
    ("population", POPULATION.assign(nationality="Española"), "only those of nationality Española"),
    ("life_table", LIFE_TABLE.assign(qx=lambda rows: rows.qx * 100), "its scale is not clear"),
    ("life_table", LIFE_TABLE.assign(qx=0.3), "qx is 0.3 at age 100"),
    ("life_table", LIFE_TABLE.assign(ax=2.0), "ax is 2.0 at age 0"),
    ("life_table", LIFE_TABLE.query("sex == 'M'").drop(columns="sex"), "not by sex"),
    ("migration", "year,origin,destination,sex,age,migrants\n2011,01,01,M,3,1\n", "both 01"),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,1980-01-01,108,02\n", "line 2: .* has 9 cell"),
    ("variations", RECORD + "1.23E+11,ACR,2012-03-05,2012-03-09,,M,1980-01-01,108,02,01\n", "spreadsheet has rounded"),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,15/01/80,108,02,01\n", "line 2: birth_date is '15/01/80'"),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,1980-01-01,108.5,02,01\n", "nationality is '108.5'"),
    ("model_life_table", "family,sex,level,age,lx\nWest,M,80,0,100000\n", "mx, or both lx and Lx"),
    (
        "variations",
        RECORD + "7,ACR,2012-03-05,2012-03-04,,M,1980-01-01,108,02,01\n",
        "record 7 has received_date 2012-03-04, before",
    ),
    (
        "variations",
        RECORD + "7,BBC,2012-03-05,2012-03-09,2012-04-01,M,1980-01-01,128,02,\n",
        "previous_date 2012-04-01, after",
    ),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,2013-01-01,108,02,01\n", "birth_date 2013-01-01"),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,1980-01-01,108,abroad,\n", "no region"),
    ("variations", RECORD + "7,ACR,2012-03-05,2012-03-09,,M,1980-01-01,108,ES-AN,01\n", "one of the finest regions"),
    ("variations", records({"record_id": 7, "count": 2}), "duplicate of line 2 .record_id 7"),
    ("regions", regions([("T", None), ("U", None)]), "2 regions with no parent: T, U"),
    ("regions", regions([("T", None), ("A", "X")]), "the parent X of A"),
    ("regions", regions([("T", None), ("A", "B"), ("B", "A")]), "A, B go round in a circle"),
    ("regions", regions([("T", None), ("Abroad", "T")]), "what lies outside"),
]


@pytest.fixture(scope="module")
def untouched(new_store):
    return new_store()


def save(path, content):
    content = content.to_csv(index=False) if isinstance(content, pd.DataFrame) else content
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


@pytest.mark.parametrize(("kind", "content", "message"), BAD_FILES, ids=[message[:40] for _, _, message in BAD_FILES])
def test_a_bad_file_is_refused_with_its_cause_and_changes_nothing(untouched, tmp_path, kind, content, message):
    before = untouched.path.read_bytes()
    with pytest.raises(PadronError, match=message) as refusal:
        pipeline.load(kind, save(tmp_path / f"{kind}.csv", content), db=untouched.path)
    assert f"{kind}.csv" in str(refusal.value)
    assert untouched.path.read_bytes() == before


SAVED_OTHERWISE = {
    "bom": b"\xef\xbb\xbf" + BIRTHS.encode(),
    "utf16": BIRTHS.encode("utf-16"),
    "utf16 without bom": BIRTHS.encode("utf-16-le"),
    "windows": ("Año 2011 \N{EN DASH} births\n" + BIRTHS).replace("\n", "\r\n").encode("cp1252"),
    "mixed newlines": BIRTHS.replace("\n", "\r\n", 1),
    "semicolons": BIRTHS.replace(",", ";"),
    "tabs": BIRTHS.replace(",", "\t"),
    "spaces and case": BIRTHS.replace(",", " , ").replace("mother_age", "Mother Age"),
    "blank rows": BIRTHS.replace("\n", "\n,,,\n\n  \n"),
    "other order and a comment": 'births,note,mother_age,region,year\n1234.5,"a, b",30,"01",2011\n7,,31.0,28,2011',
    "a footer": BIRTHS + "\nNotas:\nProvisional, to 2012.\nFuente: INE, 2020\n",
    "lost zeros": BIRTHS.replace(",01,", ",1,"),
    "names": BIRTHS.replace(",01,", ",ÁLAVA,").replace(",28,", ",28 Madrid,"),
    "spanish": "Año;Provincia;Edad de la madre;Nacimientos\n2011;Araba;30 años;1.234,5\n2011;Madrid;31 años;7\n",
    "excel's line": "sep=|\n" + BIRTHS.replace(",", "|"),
    "units": BIRTHS.replace("births\n", "births\n,,(years),(persons)\n"),
    "a total at the foot": BIRTHS + "Total,,,1241.5\n",
    "merged years": BIRTHS.replace("\n2011,28", "\n,02,30,0\n,28"),
    "an index": ",year,region,mother_age,births\n0,2011,01,30,1234.5\n1,2011,28,31,7\n",
    "gzip": gzip.compress(BIRTHS.encode()),
}


@pytest.mark.parametrize("content", SAVED_OTHERWISE.values(), ids=list(SAVED_OTHERWISE))
def test_a_file_saved_another_way_gives_the_same_rows(store, tmp_path, content):
    pipeline.load("births", save(tmp_path / "it's [1]*.csv", content), db=store.path)
    rows = store.frame("select year, region, mother_age, births from raw.births where births > 0 order by source_row")
    assert rows.to_numpy().tolist() == [[2011, "01", 30, 1234.5], [2011, "28", 31, 7]]


def test_csv_and_parquet_give_the_same_estimate(estimated, store, tables, tmp_path):
    for kind, frame in tables.items():
        save(tmp_path / f"{kind}.csv", frame)
    (tmp_path / "readme.txt").write_text("Not a table.")
    steps = []
    assert [done.kind for done in pipeline.load_folder(tmp_path, db=store.path, progress=steps.append)] == list(tables)
    assert "readme.txt" in steps[0]
    assert store.estimate().result_hash == pipeline.runs(db=estimated.path)[0].result_hash


def test_migration_and_model_life_tables_load_from_both_formats(store, tmp_path):
    model = "family,sex,level,age,lx,Lx\nWest,female,80,0,100000,99500\n"
    moves = "year,origin,destination,sex,age,nationality,migrants\n2011,Abroad,01,f,3,foreign,1.5\n"
    pipeline.load("model_life_table", save(tmp_path / "model.csv", model), db=store.path)
    pipeline.load("migration", save(tmp_path / "moves.csv", moves), db=store.path)
    store.load(migration=pd.read_csv(tmp_path / "moves.csv", dtype={"destination": str}))
    assert store.frame("select sex, lx, person_years from raw.model_life_table").to_numpy().tolist() == [
        ["F", 1e5, 99500]
    ]
    assert (
        store.frame("select origin, sex, migrants from raw.migration").to_numpy().tolist() == [["abroad", "F", 1.5]] * 2
    )
    assert "supersedes 1 " in store.notes[-1]


def test_a_fault_in_a_parquet_file_is_given_by_row(store, tmp_path):
    rows = "select 2011 as year, '01' as region, 20 + i as mother_age, 2 - i as births from range(4) as numbers (i)"
    duckdb.sql(rows).write_parquet(str(tmp_path / "births.parquet"))
    with pytest.raises(PadronError, match=r"row 4: .* is -1, which is negative"):
        pipeline.load("births", tmp_path / "births.parquet", db=store.path)


def test_a_file_already_loaded_is_refused_under_any_name(store, tmp_path):
    pipeline.load("births", save(tmp_path / "first.csv", BIRTHS), db=store.path)
    with pytest.raises(PadronError, match=r"already loaded.*first\.csv \(load 1"):
        pipeline.load("births", save(tmp_path / "second.csv", BIRTHS), db=store.path)


@pytest.mark.parametrize(
    ("second", "message"), [(BIRTHS + "x\n", "line 4"), (BIRTHS.replace("30", "29"), "same periods and regions")]
)
def test_the_files_of_one_command_load_together_or_not_at_all(store, tmp_path, second, message):
    before = store.contents()
    with pytest.raises(PadronError, match=message):
        pipeline.load("births", save(tmp_path / "a.csv", BIRTHS), save(tmp_path / "b.csv", second), db=store.path)
    assert store.contents() == before


def test_what_is_not_loaded_or_not_counted_is_said(store):
    store.load(variations=records({"type": "ARC"}, {"origin": None}).assign(surname="x"))
    notes = " ".join(store.notes)
    assert "Columns not loaded: surname" in notes
    assert "ACR no_origin (1), ARC from_abroad (1)." in notes


def test_a_hierarchy_may_be_regrouped_but_may_not_strand_people(loaded):
    with pytest.raises(PadronError, match=r"drops or subdivides 1 region.*such as C"):
        loaded.load(regions=regions([("T", None), ("A", "T"), ("B", "T")]))
    with pytest.raises(PadronError, match=r"drops or subdivides 1 region.*such as A"):
        loaded.load(regions=regions([("T", None), ("A", "T"), ("B", "T"), ("C", "T"), ("A1", "A")]))
    loaded.load(regions=regions([("T", None), ("W", "T"), ("A", "W"), ("C", "W"), ("B", "T")]))
    loaded.estimate()
    areas = loaded.frame("select distinct run_id, origin from results.area_flows where level = 1 order by all")
    assert areas.to_numpy().tolist() == [[1, "N"], [1, "S"], [2, "B"], [2, "W"]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pipeline.load("birth", "x.csv"), "Did you mean births"),
        (lambda: pipeline.load("births"), "Name the file"),
        (lambda: pipeline.load("births", "absent.csv"), "no file absent.csv"),
        (lambda: pipeline.load("births", "."), "cannot be read"),
        (lambda: pipeline.load_folder("."), "no data file named after a kind"),
        (lambda: pipeline.LoadOptions(decimal="dot"), "--decimal is 'dot'. It must be one of: point, comma"),
        (lambda: pipeline.LoadOptions(encoding="klingon"), "--encoding is 'klingon'"),
        (lambda: pipeline.load("births", "x", options=pipeline.LoadOptions(flow="internal")), "--flow does not apply"),
        (lambda: pipeline.load("regions", "x", options=pipeline.LoadOptions(unit="rate")), "--unit does not apply"),
        (lambda: pipeline.load_folder("absent"), "not a folder"),
    ],
)
def test_bad_arguments_are_explained(call, message):
    with pytest.raises(PadronError, match=message):
        call()
