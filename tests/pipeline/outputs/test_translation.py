"""A run's stored warnings and hypotheses, in Spanish."""

import html
import re
import time

import duckdb
import message_sources
import pytest
import untranslated
from message_sources import HOLE, in_python, in_sql, is_covered
from padron import pipeline, sql
from padron.pipeline.loading.kinds import KINDS
from padron.pipeline.outputs.language import Language
from padron.pipeline.outputs.language.catalogue import Catalogue, Message, catalogue
from padron.pipeline.running.findings import Finding
from releases import SCRIPT
from user_tables import MOVES

SPANISH = catalogue("es")
NOTE = Language.named("es")("sources.untranslated")
ENGLISH = re.compile(r"(?<![\w.-])(?:the|of|in|and|is|are|for|from|with|as|at|by|on|to|years?|inglés)(?![\w.])", re.I)


def test_every_template_in_the_source_has_an_entry():
    found = message_sources.in_source()
    lacking = [(where, table, text.replace(HOLE, "{}")) for where, table, text in found if not is_covered(table, text)]
    assert lacking == [], untranslated.ADVICE
    checks = {model.name for model in sql.models() if model.severity == "warning"}
    assert {where for where, _, _ in found} > {
        *checks,
        "components/fertility/trends.py",
        "components/migration/stages.py",
        "reading/formats/table.py",
    }


def test_every_input_of_a_trend_has_a_name(store):
    names = store.frame("select distinct input from workings.trend_models").input
    assert len(names) > 5
    assert untranslated.among(("input", name) for name in names) == []


@pytest.mark.parametrize(
    "found",
    [
        in_sql("select format('The counts of load {} replace the loaded records.', 1) as message"),
        in_sql("select format('The counts of load {} take the place of the loaded records.' || ' Sorry.') as message"),
        in_sql("select format('In series {}, the moves of {} {}.', 1, 2, 'are a guess') as message"),
        in_sql("select concat('Something ', 'new') as message"),
        in_python('def f(n):\n    text = f"{n} months are new."\n    return Finding("warning", "new", text)'),
        in_python('def f(n):\n    return Finding("warning", "new", made_elsewhere(n))'),
        in_python('def f(context, n):\n    context.note("key", f"{n}, left out of the targets")'),
    ],
)
def test_the_guard_notices_a_new_or_changed_template(found):
    assert not all(is_covered(*each) for each in found)


def test_the_guard_notices_a_text_that_a_test_produces(_produced_messages):
    Finding("warning", "new", "Something new.")
    Finding("error", "new", "An error is never stored.")
    assert untranslated.among(_produced_messages) == [("warning", "Something new.")]
    _produced_messages.clear()


@pytest.mark.parametrize(
    ("english", "spanish", "message"),
    [
        ("In {year}, {number}", "En {year}", "must use its placeholders"),
        ("In {year}", "En {year}, {number}", "must use its placeholders"),
        ("In {year}", "En {year:year}", "must use its placeholders"),
        ("{year} to {year}", "{year}", "its own name"),
        ("{year}{number}", "{year}{number}", "some text before the next"),
        ("{count} months", "{count} meses", "count is neither a type nor a table"),
    ],
)
def test_an_entry_needs_the_same_typed_placeholders_in_both_languages(english, spanish, message):
    with pytest.raises(ValueError, match=message):
        Catalogue.of(SPANISH.say, "y", {"warning": {english: spanish}})


WARNINGS = {
    "The population of 28 for 2012-01-01 is loaded as 6425573.5, but its regions add up to 1234.0. Its rates use the "
    "loaded total.": "La población cargada de 28 a 1 de enero de 2012 es de 6.425.573,5, pero sus regiones suman "
    "1.234,0. Sus tasas se calculan con el total cargado.",
    "In 2011 the life expectancy of women is outside 60.0 to 95.0 in 1 area(s), such as 1001 (95.25). Check the units "
    "of the files.": "En 2011, la esperanza de vida de las mujeres queda fuera del intervalo de 60,0 a 95,0 en 1 "
    "territorio, que es 1001 (95,25). Compruebe las unidades de los ficheros.",
    "The regional deaths or life tables of 2011 are not loaded for the whole year, so their trend is fitted up to "
    "2010.": "No se ha cargado el año 2011 completo de defunciones o tablas de mortalidad por región, por lo que su "
    "tendencia se ajusta hasta 2010.",
    "In 2012-08, far fewer records than usual came from region 01 (12 for 1,300), 02.5 (0 for 900) and 1,003 more. If "
    "their files are missing, their flows are too low.": "En agosto de 2012 se recibieron muchas menos variaciones de "
    "lo habitual de las regiones 01 (12 frente a 1.300), 02.5 (0 frente a 900) y 1.003 más. Si faltan sus ficheros, "
    "sus flujos están subestimados.",
    "The mortality of region men, 1,000 and 3 more rests on too few events for a trend, and takes the window's mean.": (
        "La mortalidad de las regiones men, 1,000 y 3 más se basa en muy pocos sucesos para ajustar una tendencia, por "
        "lo que se toma la media del periodo de referencia."
    ),
    "In series emigration_expiry, the moves of Jan, Feb, Mar, Apr, May, Jun, Jul, Aug, Sep, Oct, Nov, Dec are "
    "extrapolated from a short history.": "En la serie emigration_expiry, los movimientos de enero, febrero, marzo, "
    "abril, mayo, junio, julio, agosto, septiembre, octubre, noviembre y diciembre se extrapolan a partir de una serie "
    "histórica corta.",
    "In 2 cell(s), such as region A, sex M, age 1, the year's departures outnumber the 1 January stock, so the rate is "
    "1.": "En 2 celdas, como la de la región A (hombres de 1 año), las salidas del año superan la población a 1 de "
    "enero, por lo que la tasa es 1.",
    "1,500 of the 2,020 cells of births of 1,000.5 {year}.csv (load 1234) are derived from coarser figures.": "De las "
    "2.020 celdas de births of 1,000.5 {year}.csv (carga 1234), 1.500 se han obtenido a partir de cifras más "
    "agregadas.",
    "In series a, the coefficient is far from its history in Jul (1.50 for 1.02), Aug (3.25 for 1.10). See "
    "rates.expansion_coefficients.": "En la serie a, el coeficiente de expansión se aleja de sus valores históricos en "
    "julio (1,50 frente a 1,02) y agosto (3,25 frente a 1,10). Véase rates.expansion_coefficients.",
    "a: b.csv: Figures like 1,234 are read with a decimal comma. If not, add --decimal.": "a: b.csv: Las cifras como "
    "1,234 se leen con coma decimal. Si no es así, añada --decimal.",
}
HYPOTHESES = {
    "2,021": "2.021",
    "2,021, as in 2021": "2.021, como en 2021",
    "1.2 in 2036, 1.3 in 2050, 5e-05 in 2071": "1,2 en 2036; 1,3 en 2050 y 0,00005 en 2071",
    "each region's, the mean of 2018, 2019, 2021": "el de cada región, media de 2018, 2019 y 2021",
    "-2, included in the total fertility rates": "−2, ya incluido en los indicadores coyunturales de fecundidad",
    "700 in 2012: quarters of 100 and 1,300, then 1.5 times their sum": "700 en 2012: 100 en el primer trimestre, "
    "1.300 en el segundo y, en el segundo semestre, 1,5 veces la suma de ambos",
    "9 in 2009, 8 in 2048, by S = -1,200 +0.85 S(m-1) +0.07 E (stated)": "9 en 2009 y 8 en 2048, según S = −1.200 "
    "+0,85 S(m-1) +0,07 E (coeficientes fijados)",
    "yearly shocks of 3.5%, persistence 0.90, on 2002-2021": "perturbaciones anuales del 3,5\u00a0%, con persistencia "
    "de 0,90, según los datos de 2002-2021",
    "7 answers of 1 people, and 0 blank, from a from b.csv (SHA-256 123456e78901)": "7 respuestas de 1 persona, y 0 en "
    "blanco, de a from b.csv (SHA-256 123456e78901)",
}


@pytest.mark.parametrize(("table", "texts"), [("warning", WARNINGS), ("hypothesis", HYPOTHESES)])
def test_real_messages_read_as_spanish(table, texts):
    assert [SPANISH.translate(table, text).text for text in texts] == list(texts.values())
    assert [catalogue("en").translate(table, text) for text in texts] == [Message(text, "en") for text in texts]


@pytest.mark.parametrize(
    "text",
    [
        "",
        "There is no weather data for 2011, though earlier and later years are loaded.",
        "Records stop on 2012-02-30, so the last 2 month(s) are extrapolated.",
        "In series a, the moves of Jan, Smarch are extrapolated from a short history.",
    ],
)
def test_a_text_is_translated_whole_or_not_at_all(text):
    assert SPANISH.translate("warning", text) == Message(text, "en")


def test_long_texts_take_little_time_whether_they_match_or_not():
    start, many = time.process_time(), 20_000
    areas = ", ".join(f"{number} (1,200 for 300)" for number in range(many))
    backlog = next(each for each in SPANISH.tables["warning"] if "backlog" in each.english).literals
    cases = [
        ("warning", f"In 2012-08{backlog[1]}{areas}{backlog[2]}", "es"),
        ("warning", f"In 2012-08{backlog[1]}{areas}, odd{backlog[2]}", "en"),
        ("hypothesis", "1.2 in 2036, " * many + "odd", "en"),
        ("hypothesis", "run " + "a (b, c, d), " * many, "en"),
        ("hypothesis", "1" + ",000" * many + "x", "en"),
    ]
    assert [SPANISH.translate(table, text).language for table, text, _ in cases] == [each for _, _, each in cases]
    assert time.process_time() - start < 5


def section(store, run_id, name, lang="es"):
    page = pipeline.report(run_id, lang=lang, db=store.path).read_text(encoding="utf-8")
    return re.search(rf'<section id="{name}">.*?</section>', page, re.DOTALL)[0]


def english_in(store, run_id):
    """In the warnings and the hypotheses."""
    page = pipeline.report(run_id, lang="es", db=store.path).read_text(encoding="utf-8")
    parts = "".join(re.findall(r'<section id="(?:warnings|assumptions)">.*?</section>', page, re.DOTALL))
    return re.findall('lang="en"', page) + ENGLISH.findall(html.unescape(re.sub("<[^>]*>", " ", parts)))


def test_an_estimates_warnings_are_spanish_in_the_report_alone(loaded):
    run = loaded.estimate("2012Q4", settings={"checks.tfr_range": [3, 4], "small_areas.min_population": 10**7})
    assert any("the total fertility rate is outside 3.0 to 4.0" in text for text in run.warnings)
    assert "fecundidad queda fuera del intervalo de 3,0 a 4,0" in section(loaded, run.run_id, "warnings")
    assert english_in(loaded, run.run_id) == []
    english = section(loaded, run.run_id, "warnings", "en")
    assert tuple(map(html.unescape, re.findall("<li>(.*?)</li>", english))) == run.warnings
    assert 'class="note"' not in english


@pytest.mark.slow
@pytest.mark.parametrize(
    ("method", "settings"),
    [
        ("ine-2009", {"mortality.window_years": 10}),
        ("ine-2013", {"uncertainty.trajectories": 100, "uncertainty.min_years": 4}),
        ("ine-2022", {"years": 6, "target_years": [5, 6]}),
        ("eustat-2017", {"territory": "N", "fertility.orders.window_years": 10}),
    ],
)
def test_no_preset_or_scenario_leaves_english(detailed, method, settings):
    settings = {"years": 2, "regional_years": 1} | settings
    runs = pipeline.project_scenarios(method, base_year=2012, settings=settings, db=detailed.path)
    stored = detailed.frame("select distinct description from results.hypotheses").description
    assert len(stored) > 2
    assert untranslated.among(("hypothesis", text) for text in stored) == []
    assert english_in(detailed, runs[-1].run_id) == []


def test_a_users_text_stays_as_it_is_and_unknown_text_is_marked(loaded, tmp_path):
    MOVES.assign(migrants=5, births=1).to_csv(tmp_path / "a&b 1,000.5.csv", index=False)
    run = loaded.project(years=1, regional_years=0, immigration__model="table", immigration__table="a&b 1,000.5.csv")
    warnings = section(loaded, run.run_id, "warnings")
    assert "<li>a&amp;b 1,000.5.csv: Columnas no cargadas: births.</li>" in warnings
    assert NOTE not in warnings

    with duckdb.connect(loaded.path) as connection:
        connection.execute("insert into store.warnings values (?, 'old', ?)", [run.run_id, SCRIPT])
        connection.execute("insert into store.hypotheses values (?, 'old', 'user', ?)", [run.run_id, SCRIPT])
    for name in ("warnings", "assumptions"):
        text = section(loaded, run.run_id, name)
        assert [html.unescape(each) for each in re.findall('lang="en">([^<]*)<', text)] == [SCRIPT]
        assert NOTE in text


def test_a_report_names_a_load_of_any_kind(loaded):
    with duckdb.connect(loaded.path) as connection:
        for number, kind in enumerate(KINDS, 1000):
            connection.execute(
                "insert into raw.loads select * replace (? as load_id, ? as kind) from raw.loads where load_id = 1",
                [number, kind],
            )
            connection.execute("insert into store.loads values (1, ?)", [number])
    assert "counts" in KINDS
    assert len(re.findall(r"<td>1\d{3}</td>\s*</tr>", section(loaded, 1, "sources"))) == len(KINDS)
