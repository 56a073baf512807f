"""`fetch`, against a loopback server only."""

import hashlib
import json

import pytest
from land import AGES, SEXES, flat_population, grid
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.fetching import service
from padron.pipeline.formats import limits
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
        (6508, {"kind": "deaths"}, "holds births, not deaths"),
        (6508, {"timeout": 0}, "--timeout must be over 0"),
        (6508, {"server": "not an address"}, "--server must be an address"),
    ],
)
def test_bad_arguments_are_refused_before_any_request(server, fetch, table, options, message):
    with pytest.raises(PadronError, match=message):
        fetch(table, **options)
    assert server.requests == []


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
    replies |= {number: table(number, **people) for number in (6547, 24322, 24326, 69693, 69708)}
    replies |= {number: table(number, **pairs) for number in (24379, 69742)}
    server.replies = {csv_path(number): reply for number, reply in replies.items()}

    loads = fetch("spain")
    assert [load.kind for load in loads] == ["population", "births", "deaths", *["life_table"] * 2, *["migration"] * 4]
    assert loads[-1].file_name == "internal flow of 2021, fitted"
    assert "not comparable" in fetch("spain-2021")[-1].notes[-1]


@pytest.mark.spain
def test_the_command_loads_ines_saved_replies(server, store, padron):
    server.replies[json_path(6545)] = [(SHARED / "data/ine_exports/6545_deaths.json").read_bytes()]
    server.replies[csv_path(29295)] = [(SHARED / "data/ine_exports/29295_fertility_rates.csv").read_bytes()]
    done = padron("fetch", 6545, 29295, "--server", server.url, "--db", store.path)
    assert done.returncode == 0, done.stderr
    assert "436,118" in done.stdout
    assert "1.117" in done.stdout
    assert "Downloading" in done.stderr
