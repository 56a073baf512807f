import pytest
from padron.pipeline import PadronError
from sweeps import sampled
from user_tables import CODES, MOVES, life_tables

REFUSALS = [
    ({"emigration__index": 90}, r"In 2012, region T .* would lose more .* born in \d+ .*setting emigration.index"),
    ({"emigration__model": "totals", "emigration__foreign__flow": 5e6}, "would leave T .*emigration.foreign.flow"),
    (
        {"tables": {"internal": MOVES.assign(origin="A", destination="B", migrants=1e5)}},
        "region A .*setting internal.table",
    ),
    ({"internal__model": "totals", "internal__flow": 1e9}, "moves between regions.*internal.flow"),
    ({"tables": {"emigration": MOVES.assign(migrants=1e5)}}, "born in 198[12] .*setting emigration.table"),
    ({"base_year": 2008}, "lack the births of 1998, 1999, 2000.*fertility.window_years"),
    (
        {"base_year": 2009, "migration__min_years": 5},
        "lack the arrivals from abroad of 2004, 2005.*migration.min_years",
    ),
    ({"base_year": 2030}, "2030-01-01 is not loaded"),
    ({"base_year": 13}, "not a base year"),
    ({"method": "ine-2031"}, "neither a preset"),
    ({"fertility__tfr": 2}, 'fertility.tfr would have no effect, because fertility.model is "log_trend"'),
    ({"regional_years": 0, "internal__level": 2}, "regional_years is 0"),
    ({"regional_years": 11}, "cannot be more than years"),
    ({"fertility__model": "table"}, "needs a file"),
    ({"emigration__index": [[2020, 1], [2015, 2]]}, "rising order"),
    ({"emigration__index": "high"}, 'it must be "observed", a number'),
    (
        {"emigration__index": {"points": [[2012, 1], [2013, 0], [2020, 1]], "shape": "polynomial"}},
        "reaches -.* in 2014",
    ),
    ({"tables": {"immigration": MOVES.assign(migrants=1)}, "years": 4}, "no rows for T in 2015.*hold_last_year"),
    ({"tables": {"emigration": MOVES.assign(migrants=1, rate=0.1)}}, "exactly one of migrants and rate"),
    ({"tables": {"emigration": MOVES.assign(rate=25)}}, "row 1: rate is '25'"),
    ({"tables": {"emigration": MOVES.assign(region="A", rate=0.1)}}, "no rows for region B, C"),
    ({"tables": {"emigration": MOVES.assign(region="N", rate=0.1)}}, "has rows for N"),
    ({"tables": {"mortality": life_tables(region=CODES)}, "regional_years": 1}, "regions alone"),
    ({"tables": {"emigration": MOVES.assign(migrants="1,234")}}, "for padron load alone"),
]


@pytest.mark.parametrize(("options", "message"), sampled(REFUSALS, [message[:40] for _, message in REFUSALS]))
def test_what_cannot_hold_is_refused_and_nothing_is_stored(loaded, options, message):
    before = loaded.contents()
    with pytest.raises(PadronError, match=message):
        loaded.project(**{"years": 3 if "tables" in options else 10} | options)
    assert loaded.contents() == before
