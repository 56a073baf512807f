"""Dry runs, templates, and withdrawing a load."""

import re

import pandas as pd
import pytest
from land import flat_population, grid, records, regions
from padron import pipeline
from padron.pipeline import PadronError
from padron.pipeline.loading.kinds import KINDS

WIDE = "Defunciones\n\n;2019;2020\nHombres\n  80 años;1.200,5;7\nMujeres\n  80 años;3;4\n"


def test_a_dry_run_shows_how_a_file_is_understood_and_makes_no_warehouse(padron, tmp_path):
    (tmp_path / "wide.csv").write_text(WIDE, encoding="utf-8")
    shown = padron("load", "deaths", "wide.csv", "--dry-run", "--fill", "region=Madrid", "--where", "columns=2019")
    assert shown.returncode == 0, shown.stderr
    for words in ("text with semicolons", "rows is sex", "Row: year 2019, region 28, sex M, age 80, deaths 1200.5"):
        assert words in shown.stdout
    assert re.search("2019 +1,204\n", shown.stdout)
    assert [path.name for path in tmp_path.iterdir()] == ["wide.csv"]


def test_a_dry_run_leaves_a_warehouse_as_it_was_and_shows_no_persons_record(store):
    path, before = store.write("variations", records({"record_id": "secret"})), store.path.read_bytes()
    (load,) = pipeline.load("variations", path, dry_run=True, db=store.path)
    assert (load.row_count, store.path.read_bytes()) == (1, before)
    assert "secret" not in repr(load)


def test_a_template_has_the_columns_that_its_kind_loads(store, details, tmp_path):
    model = grid(family=["West"], sex=["M"], level=[80], age=[0], mx=[0.01])
    life = grid(year=[2011], region=["T"], sex=["M", "F"], age=range(101)).eval("qx = age / 100")
    for kind in (kind for kind in KINDS if kind != "counts"):  # Only a query makes those.
        rows = (details | {"model_life_table": model, "life_table": life})[kind]
        columns = pipeline.template(kind).strip().split(",")
        rows.reindex(columns=columns).to_csv(tmp_path / "filled.csv", index=False)
        assert set(rows) <= set(columns)
        assert pipeline.load(kind, "filled.csv", db=store.path)[0].row_count == len(rows), kind


def test_the_commands_write_list_and_withdraw(store, padron, tmp_path):
    assert padron("template", "births", "--out", "births.csv").returncode == 0
    with (tmp_path / "births.csv").open("a") as file:
        file.write("2011,,01,30,,,,5\n")
    assert "cannot be written" in padron("template", "births", "--out", "births.csv").stderr
    assert "--unit does not apply to a folder" in padron("load", ".", "--unit", "rate").stderr
    assert re.search("1 +births +births.csv +1 +0 +0 +2011 +5", padron("load", ".", "--db", store.path).stdout)
    assert "withdrawn" in padron("withdraw", 1, "--reason", "It's a test", "--db", store.path).stdout
    assert re.search("births.csv .* withdrawn", padron("loads", "--db", store.path).stdout)
    assert store.value("select reason from ref.loads") == "It's a test"


def test_a_withdrawn_load_gives_way_to_what_it_superseded_and_earlier_runs_keep_it(loaded, tables):
    right = pipeline.runs(db=loaded.path)[0]
    moved = tables["variations"].query("type == 'ACR' and origin == 'abroad'").assign(destination="C")
    loaded.load(births=tables["births"].query("year == 2011").eval("births = births * 2"), variations=moved)
    wrong = loaded.estimate()
    results = f"select * from results.population where run_id = {wrong.run_id} order by all"
    before, births = loaded.frame(results), "select sum(births) from rates.fertility where year = 2011 and area = 'T'"
    doubled = loaded.value(births)

    for load in pipeline.loads(db=loaded.path)[-2:]:
        assert pipeline.withdraw(load.load_id, db=loaded.path)[0].notes == ("Run(s) 2 saw it, and stay as they are.",)
    assert loaded.estimate().result_hash == right.result_hash != wrong.result_hash
    pd.testing.assert_frame_equal(loaded.frame(results), before)
    assert (loaded.value(births), loaded.value(births, seen_by=wrong.run_id)) == (doubled / 2, doubled)
    seen = loaded.frame("select run_id, count(*) as loads from results.loads group by all order by all").loads.tolist()
    assert seen == [len(tables), len(tables) + 2, len(tables)]


def test_a_withdrawn_file_can_be_loaded_again_and_a_hierarchy_in_use_cannot_be_withdrawn(store):
    store.load(regions=regions([("T", None), ("A", "T")]))
    path = store.write("population", flat_population(["2012-01-01"], ["A"]))
    pipeline.load("population", path, db=store.path)
    before = store.contents()
    for load_id, message in ((1, "such as A. Withdraw their data first"), (9, "does not exist"), (0, "does not exist")):
        with pytest.raises(PadronError, match=message):
            pipeline.withdraw(load_id, db=store.path)
    assert store.contents() == before
    pipeline.withdraw(2, db=store.path)
    with pytest.raises(PadronError, match="withdrawn already"):
        pipeline.withdraw(2, db=store.path)
    with pytest.raises(PadronError, match="No stock on 1 January"):
        pipeline.project("ine-2013", db=store.path)
    assert pipeline.load("population", path, db=store.path)[0].notes == ()
    pipeline.withdraw(3, db=store.path)
    pipeline.withdraw(1, db=store.path)
    assert store.value("select count(*) from ref.regions") == 72
