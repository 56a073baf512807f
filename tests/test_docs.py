"""The manual's examples run, and its links and names exist."""

import re
import runpy
from pathlib import Path

import pytest
from padron import pipeline, sql
from padron.pipeline.loading.kinds import KINDS

ROOT = Path(__file__).parents[1]
PAGES = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(language, page=None):
    texts = [PAGES[ROOT / page]] if page else PAGES.values()
    return [block for text in texts for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)]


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
        for target in re.findall(r"\]\(([^)#]+)", text):
            assert (path.parent / target).exists(), (path.name, target)
        assert set(re.findall(r"`((?:ref|staging|rates|results|published|star|macros)\.\w+)", text)) <= views, path.name


def test_the_dictionary_is_up_to_date(store):
    page = runpy.run_path(ROOT / "tests/validation/write_dictionary.py")["page"]
    assert page(store.path) == PAGES[ROOT / "docs/dictionary.md"], "Run make dictionary."


def test_the_snapshot_example_opens_the_latest(estimated):
    pipeline.snapshot("shared/figures", drafts=True, db=estimated.path)
    names = {}
    exec(blocks("python", "docs/bi.md")[0], names)
    assert names["connection"].sql("select period from star.dim_run").fetchall() == [("2012Q3",)]


def test_the_inputs_page_lists_each_kinds_columns():
    for kind in KINDS.values():
        row = re.search(rf"^\| `{kind.name}` \| (.*) \|$", PAGES[ROOT / "docs/inputs.md"], re.MULTILINE)[1]
        assert all(column.name in row for column in kind.columns), kind.name


@pytest.mark.parametrize("text", blocks("toml", "docs/projections.md"))
def test_the_projection_settings_run(detailed, tmp_path, text):
    (tmp_path / "mine.toml").write_text(text, encoding="utf-8")
    scenario = "long_lives" if "long_lives" in text else "central"
    assert pipeline.project("mine.toml", scenario=scenario, db=detailed.path).scenario == scenario
