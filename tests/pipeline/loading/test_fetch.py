"""`fetch`, against a loopback server only."""

import hashlib
import json

import pandas as pd
import pytest
from land import AGES, SEXES, flat_population, grid
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.loading.fetching import service
from padron.pipeline.reading.formats import limits
from reference import SHARED
from replay import CUT_SHORT, SILENCE, csv_path, json_path, replay_server

BIRTHS = "Provincias;Edad de la madre;Periodo;Total\n28 Madrid;30 años;2023;1.234,5\n".encode("utf-8-sig")
TOO_LARGE = b'{"status" : "No puede mostrarse por restricciones de volumen"}'
LATER = '{"status" : "Petición en proceso. Actualice página pasados unos minutos."}'.encode()


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setattr(service, "FIRST_WAIT_SECONDS", 0.01)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with replay_server() as server:
        yield server


@pytest.fixture
def fetch(server, store):
    return lambda *tables, **options: pipeline.fetch(*tables, **{"server": server.url, "db": store.path} | options)


def test_a_table_is_loaded_with_its_source_and_checksum_and_then_comes_from_the_cache(server, fetch, store):
    server.replies[csv_path(6508)] = [BIRTHS, BIRTHS.replace(b"1.234", b"2.000")]
    assert fetch(6508)[0].totals == {"2023": 1234.5}
    source = store.frame("select address, checksum from ref.loads").iloc[0].tolist()
    assert source == [server.url + csv_path(6508), hashlib.sha256(BIRTHS).hexdigest()]
    record = json.loads((store.path.parent / "downloads/6508.source.json").read_text())
    assert [record["address"], record["sha256"]] == source
    assert (fetch(6508), len(server.requests)) == ([], 1)
    assert fetch(6508, refresh=True)[0].totals == {"2023": 2000.5}


def test_a_cached_file_that_has_changed_is_downloaded_again(server, fetch, tmp_path):
    server.replies[csv_path(6508)] = [BIRTHS]
    fetch(6508, cache=tmp_path, dry_run=True)
    (tmp_path / "6508.csv").write_bytes(BIRTHS.replace(b"1.234", b"9.999"))
    assert fetch(6508, cache=tmp_path)[0].totals == {"2023": 1234.5}
    assert len(server.requests) == 2


def test_passing_failures_are_tried_again_with_longer_waits(server, fetch):
    server.replies[csv_path(6508)] = [LATER, b"", 500, 429, CUT_SHORT, SILENCE, BIRTHS]
    steps = []
    assert fetch(6508, retries=6, timeout=0.3, progress=steps.append)[0].row_count == 1
    waits = [step for step in steps if step.startswith("No table yet")]
    for step, words in zip(waits, ("en proceso", "empty", "500", "429", "cut short", "timed out"), strict=True):
        assert words in step
    assert waits[-1].endswith("in 0.32 s")


def test_a_table_too_large_for_json_comes_from_the_bulk_file_at_once(server, fetch):
    server.replies = {json_path(777): [TOO_LARGE], csv_path(777): [BIRTHS]}
    assert fetch(777, kind="births")[0].file_name == "777.csv"
    assert server.requests == [json_path(777), csv_path(777)]


@pytest.mark.parametrize(
    ("reply", "requests", "message"),
    [
        (LATER, 3, "did not give the table in 3 tries: INE says 'Petición en proceso"),
        (404, 2, "INE did not give table 6547 .*HTTP 404"),
        (b"<html>Mantenimiento</html>", 2, "the reply is a web page"),
        (b"Sexo;Periodo;Total\nHombres;2020;x1\n", 1, "6547.csv, line 2: .*padron load takes them"),
    ],
)
def test_a_failure_loads_nothing_and_leaves_no_partial_file(server, fetch, store, reply, requests, message):
    server.replies = {csv_path(6508): [BIRTHS], csv_path(6547): [reply]}
    before = store.contents()
    with pytest.raises(PadronError, match=message):
        fetch(6508, 6547, retries=2)
    assert (store.contents(), len(server.requests)) == (before, 1 + requests)
    assert not list(store.path.parent.glob("downloads/*.part"))


def test_a_download_past_the_limit_is_refused(server, fetch, monkeypatch):
    monkeypatch.setattr(limits, "DOWNLOAD_BYTES", 10)
    server.replies[csv_path(6508)] = [BIRTHS]
    with pytest.raises(PadronError, match="the limit for its format is 10"):
        fetch(6508)


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        ("../6508", {}, "not a table's number or a set"),
        (777, {}, "Add --kind"),
        (69764, {}, "holds balances of migration"),
        (6508, {"kind": "deaths"}, "holds births, not deaths"),
        (6508, {"timeout": 0}, "--timeout must be over 0"),
        (6508, {"server": "not an address"}, "--server must be an address"),
    ],
)
def test_bad_arguments_are_refused_before_any_request(server, fetch, table, options, message):
    with pytest.raises(PadronError, match=message):
        fetch(table, **options)
    assert server.requests == []


@pytest.mark.slow
def test_a_set_loads_all_its_tables_and_the_two_series_of_migration_are_not_mixed_silently(server, fetch):
    def table(value, **axes):
        return [grid(**axes).assign(Total=value).to_csv(index=False, sep=";").encode()]

    people = {"Provincias": ["28 Madrid"], "Sexo": ["Hombres", "Mujeres"], "Edad": ["30 años"], "Periodo": [2021]}
    pairs = {"Provincia de origen": ["28"], "Provincia de destino": ["45"], "Sexo": ["Mujeres"], "Periodo": [2021]}
    life = grid(year=[2021], sex=SEXES, age=AGES).eval("qx = age / 100")
    replies = {56945: [flat_population(["2022-01-01"], ["28"]).to_csv(index=False).encode()], 6508: [BIRTHS]}
    replies |= {
        27153: [life.to_csv(index=False).encode()],
        27155: [life.assign(region=28).to_csv(index=False).encode()],
    }
    replies |= {number: table(number, **people) for number in (6547, 24322, 24326, 69691, 69693, 69694, 69708)}
    replies |= {56948: table(1, Periodo=[2020]), 59589: table(2, Periodo=[2023])}
    replies |= {number: table(number, Periodo=["2023M01"]) for number in (46682, 62278)}
    replies |= {number: table(number, **pairs) for number in (24379, 69742)}
    server.replies = {csv_path(number): reply for number, reply in replies.items()}

    loads = fetch("spain")
    kinds = {"population": 3, "births": 2, "deaths": 2, "life_table": 2, "migration": 6}
    assert [load.kind for load in loads] == [kind for kind, count in kinds.items() for _ in range(count)]
    assert loads[-1].file_name == "internal flow of 2021, fitted"
    assert "not comparable" in fetch("spain-2021")[-1].notes[-1]


def _ines_tables(details):
    """The small territory's people, cut as INE's tables are thought to be."""

    def table(rows, value, *columns):
        return rows.groupby(list(columns), as_index=False)[value].sum()

    def grouped(rows):
        first = rows.age // 5 * 5
        return rows.assign(age=(first.astype(str) + "-" + (first + 4).astype(str)).where(first < 90, "90+"))

    stocks, moves = details["population"], details["migration"]
    ages = table(stocks, "population", "date", "region", "sex", "age")
    latest = ages.query("date == '2013-01-01'").assign(
        status="provisional", population=lambda rows: rows.population + 1
    )
    arrivals, departures = moves.query("origin == 'abroad'"), moves.query("destination == 'abroad'")
    months = grid(**{"Tipo de dato": ["Dato base", "Acumulado en lo que va de año"], "Periodo": ["2013M01"]})
    life = grid(year=range(1991, 2001), sex=SEXES, age=AGES)
    life["qx"] = (3e-5 * 1.105**life.age * 0.98 ** (life.year - 2000)).where(life.age < 100, 1)
    return {
        56945: ages,
        56948: table(grouped(stocks), "population", "date", "region", "sex", "age", "birthplace"),
        59589: pd.concat([latest, latest.assign(date="2013-04-01")]),
        6508: table(details["births"], "births", "year", "region", "mother_age", "sex"),
        6547: table(details["deaths"], "deaths", "year", "region", "sex", "age"),
        46682: months.assign(Total=500),
        62278: months.assign(Total=600),
        27153: life,
        27155: life.assign(region="A"),
        69694: table(grouped(arrivals), "migrants", "year", "sex", "age", "birthplace"),
        69693: table(grouped(arrivals), "migrants", "year", "sex", "age", "nationality"),
        69691: table(arrivals, "migrants", "year", "destination", "sex", "age"),
        69708: table(departures, "migrants", "year", "origin", "sex", "age", "nationality"),
        69742: table(
            moves.query("'abroad' != origin and 'abroad' != destination"),
            "migrants",
            "year",
            "origin",
            "destination",
            "sex",
        ),
    }


@pytest.mark.slow
def test_spain_has_single_ages_by_birthplace_counted_months_and_a_projection(server, fetch, store, details):
    tables = _ines_tables(details)
    server.replies = {csv_path(number): [rows.to_csv(index=False).encode()] for number, rows in tables.items()}
    store.load(regions=details["regions"])
    fetch("spain")
    assert server.requests.index(json_path(62278)) < server.requests.index(csv_path(62278))

    def stock(birthplace):
        query = f"select age, population from staging.stocks where birthplace = '{birthplace}'"
        return store.frame(f"{query} and date = '2013-01-01' and area = 'A' and sex = 'F' order by age").population

    true = details["population"].query("date == '2013-01-01' and region == 'A' and sex == 'F'")
    everyone = true.groupby("age").population.sum().tolist()
    assert stock("all").tolist() == pytest.approx(everyone)
    assert stock("foreign")[30:35].sum() == pytest.approx(
        true.query("birthplace == 'foreign' and 30 <= age < 35").population.sum(), abs=1e-3
    )
    assert store.value("select count(*) from staging.stocks where date = '2013-04-01'") > 0
    assert store.frame("select value from raw.counted_events order by 1").value.tolist() == [500, 600]
    arrivals = details["migration"].query("year == 2012 and origin == 'abroad'")
    found = store.frame(
        "from raw.migration semi join (from staging.area_sources where area = 'T' and kind = 'immigration') "
        "using (load_id, year) where year = 2012"
    )
    for column in ("destination", "birthplace", "nationality"):
        expected = arrivals.groupby(column).migrants.sum().to_dict()
        assert found.groupby(column).migrants.sum().to_dict() == pytest.approx(expected, rel=0.02)

    server.replies[csv_path(59589)] = [tables[59589].assign(population=7).to_csv(index=False).encode()]
    assert "does not supersede 56945.csv" in " ".join(fetch(59589, refresh=True)[0].notes)
    assert stock("all").tolist() == pytest.approx(everyone)

    with pytest.raises(PadronError, match=r"(?s)has no mother_birthplace.*by_birthplace to false"):
        store.project("ine-2022", 2013, years=2)
    store.project("ine-2022", 2013, years=2, by_birthplace=False)


@pytest.mark.slow
def test_spain_gives_a_national_projection_if_its_departures_are_national(server, fetch, store, details):
    tables = _ines_tables(details)
    tables[69708] = tables[69708].groupby(["year", "sex", "age"], as_index=False).migrants.sum()
    server.replies = {csv_path(number): [rows.to_csv(index=False).encode()] for number, rows in tables.items()}
    store.load(regions=details["regions"])
    fetch("spain")
    with pytest.raises(PadronError, match="regional departures abroad"):
        store.project("ine-2022", 2013, years=2, by_birthplace=False)
    store.project("ine-2022", 2013, years=2, by_birthplace=False, regional_years=0)


def test_arrivals_by_province_with_no_ages_are_fitted_to_both_national_tables(server, fetch, store, details):
    tables = _ines_tables(details)
    tables[69691] = tables[69691].groupby(["year", "destination"], as_index=False).migrants.sum()
    server.replies = {csv_path(number): [rows.to_csv(index=False).encode()] for number, rows in tables.items()}
    store.load(regions=details["regions"])
    fitted = fetch(69691, 69693, 69694)[-1]
    found = store.frame(f"from raw.migration where load_id = {fitted.load_id}")
    arrivals = details["migration"].query("origin == 'abroad'")
    for column in ("destination", "birthplace", "nationality"):
        expected = arrivals.groupby(column).migrants.sum().to_dict()
        assert found.groupby(column).migrants.sum().to_dict() == pytest.approx(expected, rel=1e-3)


def test_stocks_that_differ_are_not_combined(store, details):
    tables = _ines_tables(details)
    store.load(regions=details["regions"], population=tables[56945])
    store.load(population=tables[56948].eval("population = population * 1.01"))
    assert "are not split by the birthplaces" in store.notes[-1]
    assert len(pipeline.loads(db=store.path)) == 3


@pytest.mark.spain
def test_the_command_loads_ines_saved_replies(server, store, padron):
    server.replies[json_path(6545)] = [(SHARED / "data/ine_exports/6545_deaths.json").read_bytes()]
    server.replies[csv_path(29295)] = [(SHARED / "data/ine_exports/29295_fertility_rates.csv").read_bytes()]
    done = padron("fetch", 6545, 29295, "--server", server.url, "--db", store.path)
    assert done.returncode == 0, done.stderr
    assert "436,118" in done.stdout
    assert "1.117" in done.stdout
    assert "Downloading" in done.stderr
