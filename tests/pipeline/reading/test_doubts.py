"""What a file leaves in doubt is settled by its own evidence or the user's word."""

import pytest
import writers
from land import flat_population, grid
from padron.pipeline import PadronError
from small_files import BIRTHS, DEATHS, PAIR, PAIRS, births

# The kind, the file, the refusal, the options that it names, and what the file then gives.
DOUBTS = {
    "a point": (
        "births",
        births("1.234", 7),
        "--decimal comma if it sep",
        {"decimal": "comma"},
        ("year", {2011: 1241}),
    ),
    "a comma": (
        "births",
        births("1,500", "2,500"),
        "--decimal comma if it is",
        {"decimal": "comma"},
        ("year", {2011: 4}),
    ),
    "a code": (
        "births",
        "Año;Territorio;Edad de la madre;Total\n2011;01;30;5\n2011;02;30;6\n",
        "01 may be the province of Araba/Álava or the community of Andalucía. Add --codes",
        {"codes": "communities"},
        ("region", {"ES-AN": 5, "ES-AR": 6}),
    ),
    "the axes": (
        "migration",
        PAIRS,
        '--column "rows=origin"',
        {"columns": {"rows": "origin"}},
        ("origin", {"28": 7, "45": 3}),
    ),
    "the flow": (
        "migration",
        "Provincia;Total\nMadrid;5\n",
        "Add --flow",
        {"flow": "emigration"},
        ("destination", {"abroad": 5}),
    ),
    "a date": (
        "population",
        flat_population(["01/02/2012"], ["01"], 1),
        "--dates day-first",
        {"dates": "month-first"},
        ("date", {"2012-01-02": 202}),
    ),
    "M": (
        "deaths",
        "Año;Sexo;Edad;Total\n2011;M;3;5\n",
        "--label M=women",
        {"labels": {"M": "women"}},
        ("sex", {"F": 5}),
    ),
    "a name": (
        "births",
        BIRTHS + "2011;Capital;30;5\n",
        '--label "Capital=',
        {"labels": {"capital": "28"}},
        ("region", {"28": 5}),
    ),
    "a year": (
        "births",
        "Edad de la madre;Total\n30;5\n",
        "--fill year=",
        {"fill": {"year": 2011}},
        ("year", {2011: 5}),
    ),
    "a title's region": (
        "births",
        "Nacimientos en Sevilla\n\nAño;Edad de la madre;Total\n2011;30;5\n",
        "its title names Sevilla. Add --fill region=41",
        {"fill": {"region": "41"}},
        ("region", {"41": 5}),
    ),
    "a column to choose from": (
        "births",
        "Año;Edad de la madre;Clase;Total\n2011;30;Simple;5\n2011;30;Doble;2\n",
        'line 3: it is not known what Clase holds.*--where "Clase=Simple"',
        {"where": {"Clase": "Simple"}},
        ("year", {2011: 5}),
    ),
    "a column to add up": (
        "births",
        "Año;Edad de la madre;Clase;Total\n2011;30;Simple;5\n2011;30;Doble;2\n",
        '--column "Clase=sum"',
        {"columns": {"Clase": "sum"}},
        ("year", {2011: 7}),
    ),
    "the figures": (
        "births",
        "Año;Edad de la madre;Vivos;Muertos\n2011;30;5;1\n",
        "--column HEADING=value",
        {"columns": {"Vivos": "value"}},
        ("year", {2011: 5}),
    ),
    "records": (
        "deaths",
        "Fecha;Sexo;Edad\n2011-03-14;Hombre;80\n2011-03-20;Hombre;80\n2011-04-20;Mujer;80\n",
        "--unit records",
        {"unit": "records"},
        ("month", {3: 2, 4: 1}),
    ),
    "rates or births": (
        "births",
        "Año;Edad;Total\n2011;20-24;30,5\n2011;25-29;70,5\n2011;30-34;99\n",
        "may be births or fertility rates. Add --unit",
        {"unit": "persons"},
        ("year", {2011: 200}),
    ),
    "missing": (
        "births",
        births(5, ".."),
        "line 3: .*--missing zero",
        {"missing": "zero"},
        ("mother_age", {30: 5, 31: 0}),
    ),
    "missing in a year": (
        "births",
        births(5, "..") + "2012;Madrid;30;4\n",
        "--missing skip to leave out 2011",
        {"missing": "skip"},
        ("year", {2012: 4}),
    ),
    "a wrong total": (
        "births",
        births(50, 60) + "2011;Madrid;Total;200\n",
        "line 4: the total for .* is 200, and its parts add up to 110.*--mismatch parts",
        {"mismatch": "parts"},
        ("year", {2011: 110}),
    ),
    "an open age": (
        "deaths",
        grid(año=[2011], sex=["M"], edad=range(70, 86)).assign(deaths=[10] * 15 + [90]),
        r"--label 85=85\+",
        {"labels": {"85": "85+"}},
        ("year", {2011: 240}),
    ),
    "a total's region": (
        "births",
        "Nacimientos en Galicia\n\n" + BIRTHS + "2011;Total;30;9\n2011;Lugo;30;2\n",
        'may be the whole territory or Galicia.*--label "HEADING:Total=ES-GA"',
        {"labels": {"Provincia:Total": "ES-GA"}},
        ("region", {"ES-GA": 9, "27": 2}),
    ),
    "some countries": (
        "births",
        "Año;Edad de la madre;Nacionalidad;Total\n2011;30;Española;5\n2011;30;Marruecos;2\n",
        "only those of nationality Española, Marruecos.*--as-whole",
        {"as_whole": True},
        ("year", {2011: 7}),
    ),
    "a title's people": (
        "births",
        "Nacimientos de madre extranjera\n\n" + births(5),
        "it is about foreigners.*--as-whole",
        {"as_whole": True},
        ("year", {2011: 5}),
    ),
    "one cause": (
        "deaths",
        "Año;Sexo;Edad;Causa de muerte;Total\n2011;Mujeres;30;Tumores;5\n",
        "by Causa de muerte, with labels like 'Tumores' and no total",
        {"columns": {"Causa de muerte": "sum"}},
        ("year", {2011: 5}),
    ),
    "a town": (
        "births",
        "Año;Municipios;Edad de la madre;Total\n2011;Ceuta;30;5\n",
        "it is by Municipios",
        {"columns": {"Municipios": "region"}},
        ("region", {"51": 5}),
    ),
    "two flows": (
        "migration",
        "Provincia;Inmigraciones;Salidas\nMadrid;30;10\n",
        "--column HEADING=value",
        {"columns": {"Salidas": "value"}, "flow": "emigration"},
        ("origin", {"28": 10}),
    ),
    "another locale's spreadsheet": (
        "births",
        writers.xlsx([["Año", "Edad de la madre", "Nacimientos"], [2011, 30, 1.234], [2011, 31, 987]]),
        "row 2: the figure 1.234 may be 1,234, opened in a spreadsheet",
        {"decimal": "point"},
        ("year", {2011: 988.234}),
    ),
    "coded groups": (
        "births",
        "Año;Grupo de edad;Nacimientos\n2011;4;5\n",
        "may be single years or stand for groups",
        {"labels": {"4": "30-34"}},
        ("year", {2011: 5}),
    ),
    "a retired code": (
        "deaths",
        DEATHS + "2011,53,M,3,10\n2011,54,M,3,1\n2011,51,M,3,5\n",
        "line 2: region is '53'.*--crosswalk",
        {"crosswalk": "retired,region,share\n53,51,0.6\n53,52,0.4\n54,52,\n"},
        ("region", {"51": 11, "52": 5}),
    ),
}


@pytest.mark.parametrize(("kind", "content", "message", "options", "expected"), DOUBTS.values(), ids=list(DOUBTS))
def test_a_doubt_stops_the_load_and_the_option_that_it_names_settles_it(
    read, kind, content, message, options, expected
):
    always = PAIR if kind == "migration" else {}
    with pytest.raises(PadronError, match=message):
        read(kind, content, **always)
    found = read(kind, content, **always, **options)
    found.rows = found.rows.astype({"date": str} if kind == "population" else {})
    assert found.by(expected[0]) == pytest.approx(expected[1])


@pytest.mark.parametrize(
    ("figures", "total", "reason"),
    [
        (("1.234", "2.345.678"), 2346912, ""),
        (("1.234", "0.5"), 1.734, ""),
        (("1.234", "0,5"), 1234.5, ""),
        (("1 234", "1\u00a0234,5"), 2468.5, ""),
        (("1.234", "12345"), 12346.234, "larger figures have no separator"),
        (("1.230", "7"), 1237, "none has fewer decimals"),
    ],
)
def test_a_files_other_figures_show_its_decimal_mark(read, figures, total, reason):
    found = read("births", births(*figures))
    assert found.totals == {"2011": pytest.approx(total)}
    assert reason in found.notes


@pytest.mark.parametrize(("total", "expected"), [("1.241", 1241), ("8.234", 8.234)])
def test_a_files_totals_show_its_decimal_mark(read, total, expected):
    found = read("births", births("1.234", 7) + f"2011;Madrid;Total;{total}\n")
    assert found.by("year") == {2011: pytest.approx(expected)}
    assert "the totals agree that way" in found.notes
