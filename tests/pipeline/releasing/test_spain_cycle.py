"""Two years of releases on Spain's tables and a simulated register, from the stock of 1 January 2011 alone."""

import duckdb
import pytest
from cycle import QUARTERS, assert_detail_adds_up, assert_published_accounts_close, publish_in_turn
from padron import pipeline
from reference import SHARED

pytestmark = [pytest.mark.spain, pytest.mark.slow]
TABLES = SHARED / "data/spain"


@pytest.fixture(scope="module")
def published(new_store, register):
    store = new_store().load(
        population=duckdb.sql(f"from '{TABLES}/population.parquet' where date <= '2011-01-01'").df()
    )
    for kind in ("births", "deaths", "life_table"):
        pipeline.load(kind, TABLES / f"{kind}.parquet", db=store.path)
    pipeline.load("variations", register / "variations.parquet", db=store.path)
    return publish_in_turn(store)


def test_the_published_accounts_close(published):
    assert_published_accounts_close(published)


def test_the_detailed_flows_add_up_and_have_every_country(published):
    assert_detail_adds_up(published, 8)
    lacking = "select count(*) from published.detailed_foreign_flows where birth_group is null or other_group is null"
    assert published.value(lacking) == 0


def test_every_release_is_reproduced_after_a_correction_of_births(published):
    published.load(
        births=duckdb.sql(
            f"select * replace (births * 1.02 as births) from '{TABLES}/births.parquet' where year in (2010, 2011)"
        ).df()
    )
    assert [pipeline.verify(run_id, db=published.path).largest_difference for run_id in range(1, 9)] == [0] * len(
        QUARTERS
    )
