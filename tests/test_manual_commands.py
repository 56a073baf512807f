"""The commands in the manual run, page by page, as they are written."""

import json
import shutil
from pathlib import Path

import pytest
import typer
from counted import by_month
from manual import PAGES, ROOT, blocks, commands, run_page
from padron import pipeline
from padron.pipeline.cli.app import app
from reference import SHARED

TUTORIALS = ["docs/first-quarter.md", "docs/inicio-rapido.md", "README.md"]
ELSEWHERE = ["docs/cluster.md", "docs/combined.md"]  # In test_compile.py and test_combined_spain.py.
ON_SPAIN = sorted(
    {page for path in PAGES if commands(page := path.relative_to(ROOT).as_posix())} - {*TUTORIALS, *ELSEWHERE}
)
EXPORTS = {
    "9663.px": "9663_population.px",
    "10256.tsv": "10256_population.tsv",
    "24282.xlsx": "immigration_by_age.xlsx",
    "24379.csv": "24379_interprovincial.csv",
    "27153.xlsx": "27153_life_tables.xlsx",
    "29295.csv": "29295_fertility_rates.csv",
    "6506.json": "6506_births.json",
}


def test_every_command_and_option_in_the_manual_exists():
    known = typer.main.get_command(app).commands
    for _, name, *words in (each for each in commands() if each[0] == "padron"):
        options = {option for parameter in known[name].params for option in parameter.opts}
        assert {word for word in words if word.startswith("--")} <= options, name


def write(folder, tables):
    Path(folder).mkdir()
    for kind, rows in tables.items():
        rows.to_csv(f"{folder}/{kind}.csv", index=False)


@pytest.mark.parametrize(
    "page", [pytest.param(page, marks=[pytest.mark.slow] * ("first" not in page)) for page in TUTORIALS]
)
def test_a_newcomers_commands(page, tables, store):
    statistics = {kind: rows.query("year <= 2011") if "year" in rows else rows for kind, rows in tables.items()}
    statistics["population"] = tables["population"].query("date <= '2012-01-01'")
    write("datos", statistics)
    records = statistics.pop("variations")
    write("statistics", statistics)
    store.write("variations", records.query("received_date <= '2012-09-30'")).rename("register.parquet")
    write("incoming", {"variations_2012Q4": records.query("received_date > '2012-09-30'")})
    shutil.copy(store.path, "padron.duckdb")
    by_month(tables["deaths"], "deaths", [2011, 2012]).to_csv("monthly_deaths.csv", index=False)
    run_page(page, {"2026Q3": "2012Q3"})
    assert [(run.period, run.vintage) for run in pipeline.runs()][:1] == [("2012Q3", 1)]


@pytest.mark.spain
@pytest.mark.slow
@pytest.mark.parametrize("page", ON_SPAIN)
def test_a_page_on_spain(page, spain, request):
    """Its warehouse has 2012Q3 as run 1 and 2012Q4 as run 2."""
    if page not in ("docs/coarse-tables.md", "docs/inputs.md"):
        shutil.copy(spain.path, "padron.duckdb")
    for name, export in EXPORTS.items():
        shutil.copy(SHARED / "data/ine_exports" / export, name)
    Path("incoming").mkdir()
    shutil.copytree(SHARED / "data/spain", "statistics", ignore=shutil.ignore_patterns("births*"))
    Path("births.csv").write_text("year,region,mother_age,births\n2011,28,30,7\n")
    Path("exchange.toml").write_text(pipeline.template("layout").replace('received_date = "22-29"', ""))
    Path("march.txt").write_text("9000000001ACR2012030500000000000000001198001011081086628\n")
    square = {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [1, 1], [0, 0]]]}
    shapes = [{"type": "Feature", "properties": {"code": f"{n:02}"}, "geometry": square} for n in range(1, 53)]
    Path("districts.geojson").write_text(json.dumps({"type": "FeatureCollection", "features": shapes}))
    if page == "docs/settings.md":
        Path("mine.toml").write_text(blocks("toml", page)[0], encoding="utf-8")
    if page == "docs/bi.md":
        pipeline.publish(1)
    server = {words[2]: request.getfixturevalue("url") for words in commands(page) if words[1] == "push"}
    run_page(page, server)
