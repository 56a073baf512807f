"""A warehouse that a released version wrote opens whole, and its runs verify."""

import subprocess

import pytest
from counted import by_month, total
from padron import pipeline
from released import RELEASES, python_of
from store import Store

RELEASED = """
pipeline.load_folder("statistics")
for name in ("months", "totals"):
    pipeline.load_folder(name)
for run in (pipeline.estimate("2012Q3"), pipeline.project("ine-2013", base_year=2012, settings={"years": 2})):
    pipeline.publish(run.run_id)
"""


@pytest.mark.parametrize("version", RELEASES)
def test_a_released_warehouse_is_migrated_whole(version, tables, tmp_path):
    if not (command := python_of(version, tmp_path, RELEASED)):
        pytest.skip("this copy of the project lacks its git history")
    deaths = tables["deaths"].groupby(["year", "region", "sex", "age"], as_index=False).deaths.sum()
    months = by_month(deaths, "deaths", [2011, 2012], keys=("region", "sex", "age"))
    totals = by_month(tables["births"], "births", [2012])
    for folder, own in {"statistics": tables, "months": {"deaths": months}, "totals": {"births": totals}}.items():
        (tmp_path / folder).mkdir()
        for kind, rows in own.items():
            rows.to_csv(f"{folder}/{kind}.csv", index=False)
    subprocess.run(command, check=True)

    store = Store("padron.duckdb")
    before, accounts = store.contents(), store.frame("from published.accounts order by all")
    assert store.value("select max(version) from meta.format") == version
    assert [pipeline.verify(run.run_id, tolerance=1e-9).is_reproduced for run in pipeline.runs()] == [True, True]
    after = store.contents()
    assert {name for name in before if after[name] != before[name]} == {"meta.format", "meta.models"}
    assert store.frame("from published.accounts order by all").equals(accounts)
    assert "provisional" in pipeline.report(1).read_text(encoding="utf-8")

    run = store.estimate("2012Q3", method="combined")
    for kind, rows in {"deaths": months, "births": totals}.items():
        assert total(store, run, kind) == pytest.approx(rows.query("year == 2012 and month <= 9")[kind].sum())
