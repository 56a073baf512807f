"""Each format gives back the table that was written in it, and a damaged file gives only our own errors."""

import gzip
import io
import json
import zipfile
from contextlib import suppress
from datetime import datetime

import numpy as np
import pytest
import writers
from hypothesis import given, settings
from hypothesis import strategies as st
from land import flat_population
from padron.pipeline import PadronError
from padron.pipeline.reading.formats import limits
from sweeps import sampled
from writers import WRITERS, Cube


@st.composite
def cubes(draw):
    regions = draw(st.lists(st.sampled_from(list(writers.PROVINCES)), min_size=1, max_size=3, unique=True))
    ages = sorted(draw(st.sets(st.integers(0, 100), min_size=2, max_size=5)))
    years = draw(st.lists(st.integers(1975, 2030), min_size=1, max_size=3, unique=True))
    rng = np.random.default_rng(draw(st.integers(0, 1000)))
    size = draw(st.sampled_from([4, 1000, 10**7]))
    return Cube(regions, ages, years, rng.integers(0, size, (len(regions), 2, len(ages), len(years))) / 4)


SMALL = Cube(["05", "28"], [0, 80], [2019, 2020], np.arange(16).reshape(2, 2, 2, 2) * 250.5)


@pytest.mark.parametrize("form", sampled(WRITERS, every=2))
@settings(max_examples=6)
@given(cube=cubes())
def test_a_random_table_comes_back_as_it_was_written(read, form, cube):
    found = read("deaths", WRITERS[form](cube))
    assert found.by("region", "sex", "age", "year") == cube.cells()
    assert found.controls.empty
    assert found.rows.derivation.isna().all()


def mangled(content, rng):
    content = bytearray(content)
    for _ in range(rng.integers(1, 4)):
        place, length = rng.integers(len(content) + 1), rng.integers(1, 12)
        pieces = [
            b"",
            rng.bytes(1),
            content[max(place - 60, 0) : place],
            *b'" ; , \n \t = - 9e99 [ { null (" 66 \0'.split(b" "),
        ]
        end = len(content) if rng.random() < 0.1 else place + length * rng.integers(2)
        content[place:end] = pieces[rng.integers(len(pieces))]
    return bytes(content)


MICRODATA = b"01   04190560220111108101      101      313105    111331                               \r\n" * 12
OUR_PARSERS = {
    name: WRITERS[name](SMALL)
    for name in ("long csv", "nested tsv", "merged csv", "pc-axis", "tempus", "eurostat", "zip")
}


@pytest.mark.parametrize("content", sampled([*OUR_PARSERS.values(), MICRODATA], [*OUR_PARSERS, "microdata"]))
@settings(max_examples=25)
@given(seed=st.integers(0, 2**32))
def test_a_mangled_file_is_refused_with_our_own_error_or_read_as_sound_rows(read, content, seed):
    with suppress(PadronError):
        rows = read("deaths", mangled(content, np.random.default_rng(seed))).rows
        assert rows.deaths.between(0, 1e12).all()
        assert rows.age.between(0, 100).all()


PX = """CHARSET="ANSI";
{}STUB="Sexo","Edad";
HEADING="Periodo";
VALUES("Sexo")="Hombres","Mujeres";
VALUES("Edad")="80 años","81 años";
VALUES("Periodo")="2019";
DATA=
{};
"""
FOUR = {("M", 80): 1, ("M", 81): 2, ("F", 80): 3, ("F", 81): 4}
PX_HEADERS = {
    "DATA in a note": 'NOTE="DATA=x";\n',
    "a note continued after a semicolon": 'NOTE="One part";\n"and the next; DATA=9";\n',
    "a note on several lines": 'NOTE("Sexo")="One (part)"\n"and the next";\n',
    "symbols": 'DATASYMBOL1="..";\nDATASYMBOLNIL="-";\n',
    "another language": 'LANGUAGES="es","en";\nSTUB[en]="Age";\nVALUES[en]("Sexo")="Women","Men";\n',
    "a time scale": 'TIMEVAL("Periodo")=TLIST(A1),"2019";\n',
}


@pytest.mark.parametrize("header", PX_HEADERS.values(), ids=list(PX_HEADERS))
def test_pc_axis_statements_that_look_like_others_change_nothing(read, header):
    assert read("deaths", PX.format(header, "1 2\n3 4")).by("sex", "age") == FOUR


def test_a_pc_axis_label_may_hold_a_semicolon_or_an_equals_sign(read):
    text = PX.format("", "1 2 3 4").replace('"81 años"', '"edad=81; cumplidos"').replace("Sexo", "Sexo; (x=y)")
    assert read("deaths", text, labels={"edad=81; cumplidos": "81"}).by("sex", "age") == FOUR


def test_in_pc_axis_a_dash_is_nil_and_dots_are_missing(read):
    found = read("deaths", PX.format("", '1 "-" 3 4'))
    assert found.by("sex", "age") == FOUR | {("M", 81): 0}
    assert "defines as nil" in found.notes
    with pytest.raises(PadronError, match=r"figure 2: .*Hombres, age 81 años.* is missing"):
        read("deaths", PX.format("", '1 "......" 3 4'))


def test_a_pc_axis_file_is_read_in_its_codepage(read):
    assert read("deaths", PX.format('CODEPAGE="cp850";\n', "1 2 3 4").encode("cp850")).by("sex", "age") == FOUR
    # An editor that saves it as UTF-8 leaves the statement as it was.
    assert read("deaths", PX.format('CODEPAGE="cp850";\n', "1 2 3 4").encode()).by("sex", "age") == FOUR


@pytest.mark.parametrize(
    ("header", "data", "message"),
    [
        ("", "1 2 3", "has 3 figures under DATA, and its VALUES call for 2 × 2 × 1 = 4"),
        ("", "1 2 3 4 5", "has 5 figures"),
        ("", "1 2 x 4", "figure 3: 'x' is not a number"),
        ('KEYS("Sexo")=VALUES;\n', "1", "with KEYS"),
        ("no statement;\n", "1", "line 2: 'no statement"),
    ],
)
def test_a_broken_pc_axis_file_is_refused(read, header, data, message):
    with pytest.raises(PadronError, match=message):
        read("deaths", PX.format(header, data))


def test_tempus_dates_in_milliseconds_are_midnight_in_madrid(read):
    points = [{"Fecha": 1640991600000, "Valor": 5}, {"Fecha": 1656626400000, "Valor": 6}]
    series = [{"Nombre": "Total Nacional. Todas las edades. Total. Población. Número. ", "Data": points}]
    assert read("population", json.dumps(series)).totals == {"2022-01-01": 5, "2022-07-01": 6}


def test_tempus_months_scales_and_secret_figures(read):
    points = [{"Fecha": f"2024-0{m}-01T00:00:00.000+01:00", "T3_Periodo": f"M0{m}", "Valor": m} for m in (1, 2)]
    series = {"T3_Escala": "Miles", "MetaData": [{"T3_Variable": "Edad de la madre", "Nombre": "30 años"}]}
    assert read("births", json.dumps([series | {"Data": points}])).by("month") == {1: 1000, 2: 2000}
    points[1]["Secreto"] = True
    assert read("births", json.dumps([series | {"Data": points}])).by("month") == {1: 1000}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"status": "No puede mostrarse por restricciones de volumen"}', "INE's refusal, not a table: No puede"),
        ('[{"a": 1}]', "not the JSON of an INE table"),
        ('[{"Data": [', "not whole JSON"),
        ("[]", "has no figures"),
    ],
)
def test_json_that_is_not_a_table_is_refused(read, text, message):
    with pytest.raises(PadronError, match=message):
        read("deaths", text)


@pytest.mark.parametrize("day", [datetime(2022, 7, 1), 44743, "01/07/2022", "1 de julio de  2022", "2022T3", "2022M07"])
def test_a_stocks_date_is_read_however_a_workbook_has_it(read, day):
    rows = flat_population([day], ["01"], 1.234)
    found = read("population", writers.xlsx([list(rows), *rows.astype(object).to_numpy().tolist()]))
    assert found.totals == {"2022-07-01": pytest.approx(202 * 1.234)}


def test_a_workbook_or_zip_with_several_tables_needs_one_named(read):
    first, second = ([["year", "mother_age", "births"], [2011, 30, births]] for births in (1, 2))
    workbook = writers.xlsx(first, second, [["Only a note"]])
    archive = writers.zipped(a_csv=writers.delimited(first), b_csv=writers.delimited(second))
    for content, part, message in ((workbook, "Hoja 2", "Sheet, Hoja 2. Choose"), (archive, "b.csv", "a.csv, b.csv")):
        with pytest.raises(PadronError, match=f"{message}.*--part"):
            read("births", content)
        assert read("births", content, part=part).totals == {"2011": 2}
        with pytest.raises(PadronError, match=r"no sheet|does not have"):
            read("births", content, part="other")


def test_a_stated_encoding_is_used(read):
    content = "Año;Provincia;Edad de la madre;Total\n2011;Ávila;30;5\n".encode("cp850")
    assert read("births", content, encoding="cp850").by("region") == {"05": 5}


def test_files_past_the_limits_are_refused_before_they_are_read(read):
    zeros = bytes(limits.SMALL_BYTES + 1)
    far = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(writers.xlsx([["a", "b"], [1, 2]]))) as source, zipfile.ZipFile(far, "w") as copy:
        for name in source.namelist():
            copy.writestr(name, source.read(name).replace(b'r="B2"', b'r="XFD1048576"'))
    many = ",".join(f'"{number}"' for number in range(400))
    cube = 'STUB="a","b","c";' + "".join(f'VALUES("{name}")={many};' for name in "abc") + "DATA=1;"
    for content, message in (
        (gzip.compress(zeros), "unpacks to over 300 times its size"),
        (writers.zipped(a_csv=zeros), "unpacks to over 300 times its size"),
        (writers.zipped(a_zip=writers.zipped(a_csv="a")), "an archive inside an archive"),
        (far.getvalue(), "1,048,576 rows by 16,384 columns"),
        (cube, "64,000,000 rows"),
        ("a," * 30_000, "30,001 columns"),
        ("a" * 3_000_000, "a line of over 2,000,000 characters"),
    ):
        with pytest.raises(PadronError, match=message):
            read("deaths", content)


@pytest.mark.parametrize(
    ("limit", "form"),
    [
        ("STREAMED_BYTES", "long csv"),
        ("CELLS", "long csv"),
        *(("IN_MEMORY_BYTES", f) for f in ("tempus", "nested xls")),
    ],
)
def test_each_limit_on_size_holds(read, monkeypatch, limit, form):
    monkeypatch.setattr(limits, limit, 20)
    with pytest.raises(PadronError, match=r"the limits? .* 20"):
        read("deaths", WRITERS[form](SMALL))
