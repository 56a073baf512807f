"""The manual's examples run, and its links and names exist."""

import re
import runpy

import pytest
from manual import PAGES, ROOT, blocks
from padron import pipeline, sql
from padron.pipeline.loading.kinds import KINDS


@pytest.mark.parametrize("query", blocks("sql", "docs/sql.md"))
def test_the_queries_give_rows(estimated, query):
    assert len(pipeline.sql(query, db=estimated.path)) > 0


def test_the_python_example_runs(loaded, monkeypatch):
    monkeypatch.setenv("PADRON_DB", str(loaded.path))
    names = {}
    exec(blocks("python", "docs/sql.md")[0], names)
    assert len(names["flows"]) == 81


def test_links_and_views_exist():
    views = {model.name for model in sql.models()}
    for path, text in PAGES.items():
        for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
            linked = (path.parent / target).resolve() if target else path
            assert linked.exists(), (path.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", PAGES[linked].lower(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in anchors, (path.name, anchor)
        assert (
            set(re.findall(r"`((?:ref|staging|workings|rates|results|published|star|macros)\.\w+)", text)) <= views
        ), path.name


def test_the_files_that_the_manual_names_exist():
    named = r"`((?:pipeline|projector|warehouse|sql|tests)/[\w./-]*)`"
    assert [name for text in PAGES.values() for name in re.findall(named, text) if not (ROOT / name).exists()] == []


def test_the_readme_lists_every_page():
    assert [
        path.name for path in ROOT.glob("docs/*.md") if f"(docs/{path.name})" not in PAGES[ROOT / "README.md"]
    ] == []


def test_the_dictionary_is_up_to_date(store):
    page = runpy.run_path(ROOT / "tests/validation/write_dictionary.py")["page"]
    assert page(store.path) == PAGES[ROOT / "docs/dictionary.md"], "Run make dictionary."


def test_the_snapshot_example_opens_the_latest(estimated):
    pipeline.snapshot("shared/figures", drafts=True, db=estimated.path)
    names = {}
    exec(blocks("python", "docs/bi.md")[0], names)
    assert names["connection"].sql("select period from star.dim_run").fetchall() == [("2012Q3",)]


def test_the_inputs_page_lists_each_kinds_columns():
    for kind in (kind for kind in KINDS.values() if kind.name != "counts"):
        row = re.search(rf"^\| `{kind.name}` \| (.*) \|$", PAGES[ROOT / "docs/inputs.md"], re.MULTILINE)[1]
        assert all(column.name in row for column in kind.columns), kind.name


@pytest.mark.parametrize("text", blocks("toml", "docs/projections.md"))
def test_the_projection_settings_run(detailed, tmp_path, text):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    scenario = "long_lives" if "long_lives" in text else "central"
    assert pipeline.project("mine.toml", scenario=scenario, db=detailed.path).scenario == scenario
