"""Events by week, month and quarter: their periods, their marks, and what they may supersede."""

import json
from datetime import date, timedelta

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from land import SEXES, grid, regions
from padron import pipeline
from padron.pipeline import PadronError
from reference import SHARED
from writers import xlsx

WEEK_1, JANUARY, QUARTER_1 = "2019-12-30/2020-01-06", "2021-01-01/2021-02-01", "2021-01-01/2021-04-01"
MONTHS = range(1, 13)


def figures(found, *columns, value="value"):
    """The counted figures by their first day, and by these columns."""
    rows = found.counted.assign(start=found.counted.start_date.astype(str)).fillna("")
    keys = ["start", *columns]
    assert not rows.duplicated(keys).any()
    return rows.set_index(keys if columns else "start")[value].to_dict()


@pytest.mark.parametrize(
    ("headings", "labels", "period"),
    [
        ("week", "2020SM01", WEEK_1),
        ("Periodo", "2020SM01", WEEK_1),
        ("TIME_PERIOD", "2020-W01", WEEK_1),
        ("Semanas", "2020W01", WEEK_1),
        ("year_week", "2020-01", WEEK_1),
        ("Semana", "Semana 1 de 2020", WEEK_1),
        ("year,week", "2020,1", WEEK_1),
        ("Año,Semana", "2020,SM01", WEEK_1),
        ("Año,Periodo", "2020,W01", WEEK_1),
        ("year,month,week", "2020,1,1", WEEK_1),
        ("week", "2019-12-30", WEEK_1),
        ("Week ending", "2020-01-05", WEEK_1),
        ("week", "2020-W53", "2020-12-28/2021-01-04"),
        ("month", "2021-01", JANUARY),
        ("month", "202101", JANUARY),
        ("month", "2021-01-01", JANUARY),
        ("month", "Jan-21", JANUARY),
        ("Mes", "2021M01", JANUARY),
        ("year,month", "2021,2021-01", JANUARY),
        ("Año,Mes", "2021,Enero", JANUARY),
        ("Año,Periodo", "2021,M01", JANUARY),
        ("Periodo", "2021M12", "2021-12-01/2022-01-01"),
        ("Trimestre", "2021T1", QUARTER_1),
        ("quarter", "2021-Q1", QUARTER_1),
        ("quarter", "2021-1", QUARTER_1),
        ("quarter", "2021-03-31", QUARTER_1),
        ("period", "Q1 2021", QUARTER_1),
        ("Periodo", "1T 2021", QUARTER_1),
        ("year,quarter", "2021,1", QUARTER_1),
        ("Año,Trimestre", "2021,1er trimestre", QUARTER_1),
    ],
)
def test_a_period_is_read_as_it_is_published(read, headings, labels, period):
    (row,) = read("deaths", f"{headings},deaths\n{labels},7\n").counted.itertuples()
    span = {7: "week", 31: "month", 90: "quarter"}[(row.end_date - row.start_date).days]
    assert f"{row.start_date:%F}/{row.end_date:%F}" == period
    assert (row.span, row.region, row.first_age, row.last_age, row.value) == (span, "ES", 0, 100, 7)


@settings(max_examples=15)
@given(
    st.dates(date(1990, 1, 1), date(2040, 1, 1)),
    st.lists(st.integers(0, 999), min_size=2, max_size=60),
    st.sampled_from(["%GSM%V", "%G-W%V", "%GW%V", "%F"]),
    st.booleans(),
)
def test_any_run_of_weeks_keeps_its_days_and_its_figures(read, day, counts, form, is_wide):
    mondays = [day + timedelta(7 * week - day.weekday()) for week in range(len(counts))]
    table = pd.DataFrame({"Periodo": [monday.strftime(form) for monday in mondays], "region": "28", "deaths": counts})
    table = table.pivot(index="region", columns="Periodo", values="deaths").reset_index() if is_wide else table
    assert figures(read("deaths", table)) == dict(zip(map(str, mondays), counts, strict=True))


PC_AXIS = """CHARSET="ANSI";TITLE="Defunciones semanales";UNITS="Personas, %";STUB="Tipo de dato";HEADING="Periodo";
VALUES("Tipo de dato")="Dato base","Variación anual del acumulado";VALUES("Periodo")="2020SM02","2020SM01";
DATA=6 5 -1.5 2.5;"""
INE_CSV = """Provincias;Tipo de dato;Periodo;Total
Total Nacional;Dato base;2020SM02;6
Total Nacional;Dato base;2020SM01;5
Total Nacional;Acumulado en lo que va de año;2020SM02;11
Total Nacional;Diferencia absoluta del acumulado;2020SM02;-3
"""
TEMPUS = json.dumps(
    [
        {
            "T3_Unidad": unit,
            "MetaData": [{"T3_Variable": "Tipo de dato", "Nombre": name}],
            "Data": [
                {"Fecha": f"{day}T00:00:00.000+01:00", "T3_Periodo": week, "Anyo": 2020, "Valor": value}
                for day, week, value in (("2019-12-30", "SM01", 5), ("2020-01-06", "SM02", 6))
            ],
        }
        for name, unit in (("Dato base", "Defunciones"), ("Variación anual del acumulado", "Tasas"))
    ]
)


@pytest.mark.parametrize(
    "content",
    [
        PC_AXIS,
        INE_CSV,
        TEMPUS,
        "freq,sex,unit,geo\\TIME_PERIOD\t2020-W01 \t2020-W02 \t2020-W03 \t2020-W99 \nW,T,NR,ES\t5 \t6 p\t: \t: \n",
        "DATAFLOW,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\nESTAT:X(1.0),W,ES,2020-W01,5,\nESTAT:X(1.0),W,ES,2020-W02,6,p\n",
        xlsx([["Defunciones"], [], ["Año", "Semana 1", "Semana 2", "Semana 3", "Total"], [2020, 5, 6, "..", 11]]),
        "week,2019,2020\n1,,5\n2,,6\n53,0,\n",
    ],
    ids=["pc-axis", "ine", "tempus", "eurostat", "sdmx", "xlsx", "years across"],
)
def test_every_format_gives_the_same_weeks(read, content):
    found = read("deaths", content)
    assert figures(found) == {"2019-12-30": 5, "2020-01-06": 6}
    assert (len(found.rows), len(found.controls), found.totals) == (0, 0, {"2020": 11})
    assert ("only the base figure" in found.notes) == (content in (PC_AXIS, INE_CSV, TEMPUS))
    assert "2 counted figure(s) are kept for padron estimate --method combined: 2 week(s), from 2020-W01" in found.notes


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("deaths", "week,deaths\n2021W52,1\n2021W53,2\n", "line 3: .*week 53 of 2021, which has 52"),
        ("deaths", "week,deaths\n2021W01,1\n2021W54,2\n", "line 3: week is '2021W54'"),
        ("deaths", "week,deaths\n2021W99,1\n", "no weeks to share it among"),
        ("deaths", "Periodo,deaths\n2021W01,1\n2021M02,2\n", "weeks beside months"),
        ("deaths", "date,deaths\n2021-02-28,1\n2021-03-07,2\n", "Sundays .* head the column week_ending"),
        ("deaths", "date,deaths\n2021-02-26,1\n2021-03-05,2\n", "not the Mondays"),
        ("deaths", "date,deaths\n2021-02-22,1\n2021-03-08,2\n", "not clear what periods"),
        ("deaths", "Tipo de dato,Periodo,Total\nAcumulado en lo que va de año,2021M02,2\n", "not each period's own"),
        ("deaths", "month,deaths,status\n2021-01,1,final\n2021-02,1,dudoso\n", "line 3: status is 'dudoso'.*--label"),
        ("deaths", "month,deaths,status\n2021-01,1,final\n2021-01,2,final\n", "a duplicate of line 2"),
        ("deaths", "quarter,deaths\n2021-01,1\n2021-04,1\n", "line 2: quarter is '2021-01'"),
        ("deaths", "week,sex,deaths\n2020W01,M,1\n2021W01,M,1\n2021W01,F,..\n", "line 4: .* year 2021, week 1, sex F"),
        ("deaths", "Periodo,deaths\n2021S1,1\n", "only a part of 2021"),
        ("births", "year,Semanas de gestación,births\n2021,38,1\n2021,39,2\n", "it is by Semanas de gestación"),
        ("population", "week,population\n2021W01,1\n", "a stock is of one day"),
        ("population", "year,week,population\n2021,1,1\n", "a stock is of one day"),
    ],
)
def test_what_cannot_be_dated_or_marked_is_refused(read, kind, text, message):
    with pytest.raises(PadronError, match=message):
        read(kind, text)


def test_ages_stay_in_their_groups_and_the_unknown_are_shared_out(read):
    rows = ["01,0-64,10", "01,65+,20", "01,unknown,3", "02,0-64,3", "02,65+,30", "99,0-64,0", "99,65+,5"]
    found = read("deaths", "week,age,deaths\n" + "\n".join(f"2020W{row}" for row in rows))
    assert figures(found, "first_age", "last_age") == pytest.approx(
        {
            ("2019-12-30", 0, 64): 11,
            ("2019-12-30", 65, 100): 22 + 5 * 20 / 50,
            ("2020-01-06", 0, 64): 3,
            ("2020-01-06", 65, 100): 30 + 5 * 30 / 50,
        },
        rel=0.01,
    )
    assert found.counted.value.sum() == pytest.approx(71)
    assert "5 of unknown week are shared out" in found.notes


def test_a_national_total_stays_only_where_its_regions_are_missing_and_is_net_of_non_residents(read):
    provinces = "".join(f"{code:02},2,..\n" for code in range(1, 53))
    found = read("deaths", f"region,2021M01,2021M02\nES,107,110\nNo residente,3,4\n{provinces}")
    expected = {("2021-01-01", f"{code:02}"): 2 for code in range(1, 53)}
    others = {("2021-01-01", "abroad"): 3, ("2021-02-01", "abroad"): 4, ("2021-02-01", "ES"): 106}
    assert figures(found, "region") == expected | others


def test_a_month_with_no_figures_is_not_zero_whatever_the_total_or_the_option(read):
    found = read("births", "Año,Enero,Febrero,Marzo,Abril,Total\n2021,5,6,..,..,11\n", missing="zero")
    assert figures(found) == {"2021-01-01": 5, "2021-02-01": 6}
    assert found.controls.month.tolist() == [1, 2]
    assert "no figures for 2021-03, 2021-04" in found.notes
    assert "too coarse" not in found.notes


def test_quarters_of_migration_are_counted_and_complete_years_are_added_up_too(read):
    quarters = ["2020T1", "2020T2", "2020T3", "2020T4", "2021T1"]
    moves = grid(quarter=quarters, origin=["abroad"], destination=["28"], sex=["F"], age=[30], birthplace=["foreign"])
    found = read("migration", moves.assign(migrants=[1, 2, 3, 4, 5]))
    assert (found.by("year"), found.totals) == ({2020: 10}, {"2020": 10, "2021": 5})
    assert figures(found, "origin", "destination", "birthplace")["2021-01-01", "abroad", "28", "foreign"] == 5
    assert (len(found.counted), "left out" in found.notes) == (5, False)
    national = read("migration", "Periodo,Total\n2021T1,9\n", flow="emigration")
    assert figures(national, "origin", "destination") == {("2021-01-01", "ES", "abroad"): 9}


def test_figures_that_are_added_take_the_least_final_mark(read):
    rows = ["1,1,final", "1,2,provisional", "1,3,final", "2,1,Avance", "2,2,p", "3,1,Definitivo", "4,1,", "4,2,final"]
    found = read(
        "births", "year,mother_age,births,month,birth_order,estado\n" + "\n".join(f"2021,30,1,{r}" for r in rows)
    )
    assert list(figures(found, value="status").values()) == ["provisional", "estimated", "final", ""]
    assert found.by("month") == {1: 3, 2: 2, 3: 1, 4: 2}
    assert "Of them, 1 is provisional and 1 is estimated." in found.notes


def _points(field, *marks):
    points = [{"Anyo": 2021, "T3_Periodo": f"M0{n}", "Valor": 1, field: mark} for n, mark in enumerate(marks, 1)]
    return json.dumps([{"Nombre": "Total Nacional. Dato base. ", "Data": points}])


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (_points("T3_TipoDato", "Definitivo", "Provisional", "Estimados"), "final provisional estimated"),
        (_points("TipoDato", {"Nombre": "Definitivo"}, {"Nombre": "Avance"}), "final estimated"),
        (_points("FK_TipoDato", 1, 2), "final provisional"),
        ("unit,geo\\TIME_PERIOD\t2021-01\t2021-02\t2021-03\nNR,ES\t1 b\t1 p\t1 ep\n", " provisional estimated"),
        ("TIME_PERIOD,OBS_VALUE,OBS_FLAG\n2021-01,1,p\n2021-02,1,\n2021-03,1,\n2021-04,1,\n", "provisional   "),
        ("TIME_PERIOD,OBS_VALUE,OBS_STATUS\n2021-01,1,A\n2021-02,1,E\n", "final estimated"),
        ("Mes,Total,Provisional\n2021-01,1,0\n2021-02,1,1\n", "final provisional"),
        ("Tipo de dato,Mes,Total\nDefinitivo,2021-01,1\nProvisional,2021-02,1\n", "final provisional"),
        ("Mes,Total\n2021-01,1\n2021-02 (p),1\n", " provisional"),
    ],
)
def test_a_mark_is_kept_however_it_is_written(read, content, expected):
    assert " ".join(figures(read("deaths", content), value="status").values()) == expected


def test_a_mark_neither_splits_figures_nor_hides_a_wrong_total(read):
    text = "month,sex,deaths,status\n2021-01,M,400,final\n2021-01,F,500,provisional\n2021-01,Total,{},estimated\n"
    found = read("deaths", text.format(900) + "2021-01,M,390,provisional\n")
    assert figures(found, "sex") == {("2021-01-01", "M"): 400, ("2021-01-01", "F"): 500}
    assert "1 figure(s) are given again with a more final mark" in found.notes
    with pytest.raises(PadronError, match="is 800, and its parts add up to 900"):
        read("deaths", text.format(800))


def test_a_yearly_table_says_how_many_of_its_figures_are_provisional(read):
    found = read("deaths", "year,deaths,status\n2020,5,final\n2021,6,provisional\n")
    assert "Of its 2 figure(s), 1 is provisional, in 2021." in found.notes


def test_counted_loads_are_listed_compared_and_withdrawn(store):
    store.load(regions=regions())
    weeks = grid(week=["2020W01", "2020W02"], region=["A"]).assign(deaths=3)
    files = [store.write("deaths", weeks), store.write("deaths", weeks.assign(deaths=4))]
    before = store.contents()
    with pytest.raises(PadronError, match="cover the same periods and regions"):
        pipeline.load("deaths", *files, db=store.path)
    assert pipeline.load("deaths", files[0], dry_run=True, db=store.path)[0].counted_count == 2
    assert store.contents() == before
    months = store.write("deaths", grid(month=["2020-01"], region=["T"], sex=SEXES).assign(deaths=9))
    assert "at another detail" in pipeline.load("deaths", files[0], months, db=store.path)[1].notes[-1]
    assert (
        "2 of its period(s) are counted already, at the same detail"
        in store.load(deaths=weeks[:2].assign(deaths=5)).notes[-2]
    )
    assert [load.counted_count for load in pipeline.loads(db=store.path)] == [0, 2, 2, 2]
    without_a = regions().query("region != 'A'")
    with pytest.raises(PadronError, match="with loaded data, such as A"):
        store.load(regions=without_a)
    for load_id in (2, 4):
        pipeline.withdraw(load_id, db=store.path)
    store.load(regions=without_a)


def _deaths(places="ABC", ages=range(60, 70), **columns):
    return grid(year=[2011], **columns, region=list(places), sex=SEXES, age=list(ages)).assign(deaths=1)


def _with_birth_years(rows):
    return rows.assign(birth_year=rows.year - rows.age)


def _loads_in_use(store, kind, span="year"):
    query = f"select distinct load_id from staging.area_sources where kind = '{kind}' and span = '{span}' order by 1"
    return store.frame(query).load_id.tolist()


@pytest.mark.parametrize(
    ("yearly", "monthly", "in_use"),
    [
        (_deaths(), _deaths("T", month=MONTHS), 2),
        (_with_birth_years(_deaths()), _deaths(month=MONTHS), 2),
        (_deaths(), _deaths(ages=["60-64", "65-69"], month=MONTHS), 2),
        (_deaths(ages=["60-64", "65-69"]), _deaths(ages=["60-69"], month=MONTHS), 2),
        (_with_birth_years(_deaths()), _deaths(quarter=[1, 2, 3, 4]), 2),
        (_deaths(), _deaths(month=MONTHS), 3),
        (_deaths(ages=["60-64", "65-69"]), _with_birth_years(_deaths(month=MONTHS)), 3),
    ],
    ids=["national", "no birth years", "groups", "wider groups", "quarters", "equal", "finer"],
)
def test_parts_of_a_year_supersede_only_a_table_that_is_no_more_detailed(store, yearly, monthly, in_use):
    store.load(regions=regions(), deaths=yearly).load(deaths=monthly)
    assert _loads_in_use(store, "deaths") == [in_use]
    notes = " ".join(store.notes)
    assert ("does not supersede" in notes, "now supersede" in notes or "It supersedes" in notes) == (
        in_use == 2,
        in_use == 3,
    )
    assert _loads_in_use(store, "deaths", "month") == [3] * ("month" in monthly)


def test_quarters_of_migration_count_as_the_year_only_while_no_finer_table_is_in_force(store):
    moves = {"year": [2011], "origin": ["abroad"], "destination": list("ABC"), "sex": SEXES, "age": [30]}
    store.load(regions=regions(), migration=grid(**moves, birthplace=["native", "foreign"]).assign(migrants=4))
    store.load(migration=grid(**moves, quarter=[1, 2, 3, 4]).assign(migrants=3))
    assert _loads_in_use(store, "immigration") == [2]
    pipeline.withdraw(2, db=store.path)
    assert _loads_in_use(store, "immigration") == [3]


def test_quarters_do_not_displace_a_table_fitted_to_yearly_margins(store):
    arrivals = {"year": [2011], "origin": ["abroad"], "sex": SEXES}
    store.load(regions=regions(), migration=grid(**arrivals, destination=list("ABC")).assign(migrants=4))
    national = grid(**arrivals, destination=["T"], age=[30], birthplace=["native", "foreign"])
    store.load(migration=national.assign(migrants=6))
    store.load(migration=grid(**arrivals, destination=list("ABC"), age=[30], quarter=[1, 2, 3, 4]).assign(migrants=2))
    assert (_loads_in_use(store, "immigration"), pipeline.loads(db=store.path)[3].is_withdrawn) == ([4], False)


@pytest.mark.spain
def test_spains_counted_events_load_as_they_are(read):
    folder = SHARED / "data/vital_by_date"
    weeks = read("deaths", folder / "weekly_deaths_2019_2021.csv.gz").counted
    in_2020 = weeks[weeks.start_date.between("2019-12-30", "2020-12-28")]
    assert (in_2020.start_date.nunique(), in_2020.value.sum()) == (53, pytest.approx(497_823))
    for kind in ("births", "deaths"):
        path = folder / f"monthly_{kind}_2021_2026.csv"
        found, written = read(kind, path).counted.sort_values("start_date"), pd.read_csv(path)
        assert (found.value.tolist(), found.status.tolist()) == (written[kind].tolist(), written.status.tolist())
    months = read("deaths", folder / "monthly_deaths_2004_2011.csv.gz")
    assert months.by("year")[2011] == months.counted.query("start_date >= '2011-01-01'").value.sum() == 386_017


@pytest.mark.spain
def test_the_marks_of_stocks_are_counted(read):
    assert "Of its 36 figure(s), 2 are provisional" in read("population", SHARED / "data/hard_files/sdmx.csv").notes
