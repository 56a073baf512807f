"""The reports, as a browser shows them."""

import json
import re
import shutil
from itertools import product
from pathlib import Path
from string import Formatter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.outputs.language import Language
from padron.pipeline.outputs.reporting.charts import Axis
from padron.pipeline.outputs.reporting.shapes import read_shapes
from playwright.sync_api import sync_playwright
from releases import CENTRAL, DRAFT, FORMULA, NAMES, SCRIPT, SECOND, STILL, SUPERSEDED, THIRD
from sweeps import sampled

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM)


@pytest.fixture(scope="module")
def show(releases, browser, tmp_path_factory):
    """Opens a run's report. The page keeps its `requests` and `errors`."""
    folder = tmp_path_factory.mktemp("reports")

    def opened(run_id, lang="en", width=1280):
        path = folder / f"{run_id}-{lang}.html"
        if not path.exists():
            pipeline.report(run_id, path, lang=lang, db=releases.path)
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.requests, page.errors = [], []
        page.on("request", lambda request: page.requests.append(request.url))
        for event in ("console", "pageerror", "dialog"):
            page.on(event, lambda message: page.errors.append(str(message)))
        page.goto(path.as_uri())
        return page

    return opened


def figures(page, selector):
    """Each row of an English table, by its heading."""
    rows = page.locator(selector).evaluate_all("rows => rows.map(row => [...row.cells].map(cell => cell.textContent))")
    plain = str.maketrans({"−": "-", ",": None, "%": None})
    return {
        name: [float(cell.translate(plain)) for cell in cells if re.fullmatch(r"[−+]?[\d,.]+%?", cell)]
        for name, *cells in rows
    }


@pytest.mark.parametrize(
    ("run_id", "lang", "width"), sampled(product([THIRD, CENTRAL], ["en", "es"], [1280, 360]), every=7)
)
def test_a_report_opens_with_no_error_or_request_and_names_stay_text(show, run_id, lang, width):
    page = show(run_id, lang, width)
    assert (page.errors, page.requests) == ([], [page.url])
    assert page.evaluate("document.documentElement.scrollWidth") == width
    assert page.locator(".sortable tbody th").all_text_contents() == [NAMES[code] for code in "ABC"]
    assert page.locator(".map title").first.text_content().startswith(SCRIPT)
    assert (page.locator("script").count(), page.title().endswith("Region T")) == (1, True)
    assert not re.search(r"\b(nan|inf|None)\b", page.content())
    assert min(page.locator(".plot > svg").evaluate_all("all => all.map(each => each.clientWidth)")) > 200


def test_an_estimates_figures_are_the_stored_ones_in_each_languages_format(show, releases):
    sums = releases.frame(f"from results.components where run_id = {THIRD} and end_date = '2012-10-01'")
    page, people = show(THIRD), f"{sums.closing.sum():,.0f}"
    assert page.inner_text("h1") == f"Region T had {people} residents on 1 October 2012"
    spanish = show(THIRD, "es")
    assert spanish.inner_text("h1") == f"Region T tenía {people.replace(',', '.')} residentes a 1 de octubre de 2012"
    assert re.fullmatch(r"\d,\d\d", spanish.locator(".keys dd").nth(8).inner_text())

    deaths = sums.groupby("sex").deaths.sum()
    assert figures(page, ".components tbody tr")["Deaths"] == [round(deaths.sum()), round(deaths.M), round(deaths.F)]
    own = sums.query("region == 'B'").sum(numeric_only=True)
    change = own.closing - own.opening
    assert figures(page, ".sortable tbody tr")[FORMULA][:6] == [
        *(round(own.closing), round(change), round(100 * change / own.opening, 2), round(own.births - own.deaths)),
        *(round(own.immigration - own.emigration), round(own.internal_in - own.internal_out)),
    ]
    months = releases.frame(f"from results.monthly_flows where run_id = {THIRD}").method.value_counts()
    drawn = [page.locator(f"rect.{style}").count() for style in ("expansion", "trend", "registered")]
    assert drawn == [months.expansion, months.trend, 81]
    assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") in (2, 3, 4)


def test_the_pyramids_bars_are_as_long_as_its_axis_says(show, releases):
    page = show(THIRD)
    share = releases.value(
        f"select sum(population * (sex = 'F' and age = 0)::int) / sum(population) from results.population "
        f"where run_id = {THIRD} and date = '2012-10-01'"
    )
    tick = page.locator(".pyramid .tick").last
    per_unit = float(tick.text_content()[:-1]) / 100 / (float(tick.get_attribute("x")[:-1]) - 50)
    x, y = map(float, page.locator("polygon.second").get_attribute("points").split()[1].split(","))
    assert ((x - 50) * per_unit, y) == pytest.approx((share, 100), abs=1e-5)


def test_the_table_sorts_by_figures_and_not_by_their_text(show):
    page = show(THIRD, "es")
    for expected in ("ACB", "BCA"):
        page.get_by_role("button", name="Población a").click()
        assert page.locator(".sortable tbody th").all_text_contents() == [NAMES[code] for code in expected]
    assert page.errors == []


@pytest.mark.slow
def test_revisions_are_against_what_was_official_at_the_time(show, releases):
    stock = "select round(sum(population)) from results.population where date = '2012-07-01' and run_id = "
    first, revised = (releases.value(f"{stock}{run_id}") for run_id in (SUPERSEDED, SECOND))
    assert figures(show(THIRD), "#revisions tbody tr")["Population on 1 July 2012"][0] == first
    page = show(SECOND)
    assert figures(page, "#revisions tbody tr")["Population on 1 July 2012"][:2] == [first, revised]
    assert f"Reason given: {SCRIPT}" in page.inner_text("#revisions")
    assert f"Run {SECOND} later revised this release" in show(SUPERSEDED).inner_text(".notice")

    draft = show(DRAFT)
    pipeline.publish(DRAFT, db=(later := releases.copy(Path())).path)
    late = later.value("select sum(late_adjustment) from published.accounts where month = '2012-10-01'")
    assert figures(draft, "#revisions tbody tr")["Population on 1 October 2012"][2] == round(late)
    assert (draft.inner_text(".badge"), "total fertility rate" in draft.inner_text("#warnings")) == ("DRAFT", True)
    assert "register.max_coefficient\t4" in draft.inner_text("#sources")


def test_a_projection_shows_its_past_and_its_scenarios(show, releases):
    page, stock = show(CENTRAL), "select round(sum(population)) from results.population_total where year(date) = 2016"
    central, still = (releases.value(f"{stock} and run_id = {run_id}") for run_id in (CENTRAL, STILL))
    found = figures(page, "#population .scroll tbody tr")
    assert (found["Central"][0], found["still"][0]) == (central, still)
    assert page.inner_text("h1") == f"Region T would have {central:,.0f} residents in 2016"
    # Each line repeats its last point. The stocks start in 2001 and the moves in 2006; nothing after 2011 was seen.
    observed = [len(line.get_attribute("points").split()) - 1 for line in page.locator("polyline.observed").all()]
    assert observed == [12, 11, 6, 12]
    assert "The regions are projected to 2014." in page.inner_text("#regions")


@pytest.mark.slow
def test_a_later_load_does_not_change_a_report(loaded, tables, padron):
    assert padron("report", 1, "--db", loaded.path).stdout == "report-1-en.html\n"
    before = Path("report-1-en.html").read_bytes()
    loaded.load(population=tables["population"].eval("population = 2 * population"))
    assert pipeline.report(1, db=loaded.path).read_bytes() == before
    with pytest.raises(PadronError, match="is not a report"):
        pipeline.report(1, loaded.path, db=loaded.path)


def test_a_projection_with_no_regions_has_no_map(loaded):
    run = loaded.project(years=1, regional_years=0)
    assert 'id="regions"' not in pipeline.report(run.run_id, db=loaded.path).read_text(encoding="utf-8")
    with pytest.raises(PadronError, match="no regions to map"):
        pipeline.report(run.run_id, geojson="map.json", db=loaded.path)


def shapes(*properties, geometry=None):
    """Unit squares in a row, on the equator."""
    square = [(0, -0.5), (1, -0.5), (1, 0.5), (0, 0.5), (0, -0.5)]
    features = [
        {
            "properties": own,
            "geometry": geometry or {"type": "Polygon", "coordinates": [[(x + n, y) for x, y in square]]},
        }
        for n, own in enumerate(properties)
    ]
    Path("map.json").write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return Path("map.json")


def test_a_users_shapes_take_the_place_of_the_tiles(releases):
    path = shapes(*({"CODE": code} for code in "CABZ"))
    text = pipeline.report(THIRD, geojson=path, db=releases.path).read_text(encoding="utf-8")
    assert re.search(r'<title>=1\+1: [^<]*</title><path d="M667 333l333 0 0 -333 -333 0 0 333z"', text)
    assert "matched by CODE. 1 other shapes" in text


PROVINCES = {"01": ["Araba/Álava", "Álava"], "02": ["Coruña, A"]}


@pytest.mark.parametrize("values", [(2, 1), ("02", "01"), (2.0, 1.0), ("A CORUÑA", " alava")])
def test_shapes_are_known_by_code_or_name(values):
    found = read_shapes(shapes(*({"cod_prov": value, "area": 7.5} for value in values)), None, PROVINCES)
    assert (found.paths["02"][:3], found.paths["01"][:5]) == ("M0 ", "M500 ")


@pytest.mark.parametrize(
    ("properties", "options", "message"),
    [
        ([{"row": 1, "name": "A Coruña"}, {"row": 2, "name": "Álava"}], {}, "'name' and 'row' name different regions"),
        ([{"code": 1}], {}, r"lacks 02 \(Coruña, A\)"),
        ([{"OBJECTID": 1}, {"OBJECTID": 2}], {}, "merely number its shapes"),
        ([None, None], {}, "lacks 01"),
        ([], {}, "not a GeoJSON FeatureCollection"),
        ([{"code": 1}, {"code": 2}], {"geometry": {"type": "Point", "coordinates": [1, 2]}}, "feature 1: its geometry"),
    ],
)
def test_shapes_that_cannot_be_placed_are_refused(properties, options, message):
    with pytest.raises(PadronError, match=message):
        read_shapes(shapes(*properties, **options), None, PROVINCES)


def test_the_key_settles_which_property_names_the_regions():
    path = shapes({"row": 1, "name": "A Coruña"}, {"row": 2, "name": "Álava"})
    assert read_shapes(path, "name", PROVINCES).paths["02"].startswith("M0 ")
    with pytest.raises(PadronError, match="It has: name, row"):
        read_shapes(path, "code", PROVINCES)


def test_both_languages_have_the_same_words_and_placeholders():
    english, spanish = (
        {
            key: {part[1] for part in Formatter().parse(text)} - {None}
            for key, text in Language.named(code).words.items()
        }
        for code in ("en", "es")
    )
    assert english == spanish


@given(st.lists(st.floats(-1e9, 1e9).map(lambda value: round(value, 6)), max_size=5), st.booleans())
def test_an_axis_holds_its_values_in_a_few_round_steps(values, from_zero):
    axis = Axis.over(values, from_zero)
    assert all(0 <= axis.share(value) <= 100 for value in values)
    assert 2 <= len(axis.ticks(str)) <= 8
