"""What the pooled estimator must reach, on simulated registers and on a real triangle."""

import backtests
import dengue
import pandas as pd
import pytest

pytestmark = [pytest.mark.spain, pytest.mark.slow]


@pytest.mark.parametrize("delays", backtests.DELAYS)
def test_it_beats_the_official_rule_on_simulated_registers_with_honest_intervals(new_store, delays):
    rows = pd.concat(backtests.simulated(new_store(), delays, seed) for seed in backtests.SEEDS[delays])
    means = rows.query("span == 'year_so_far'").groupby(["variant", "quantity"])[["size", "held"]].mean()
    for flow, gain in (("emigration", 0.4), ("immigration", 0.25), ("internal", 0.25)):
        assert means["size"]["pooled", flow] <= (1 - gain) * means["size"]["base", flow], flow
        assert 0.7 <= means.held["pooled", flow] <= 0.9, flow


def test_it_beats_the_official_rule_on_the_real_triangle_with_honest_intervals():
    scores = dengue.scores(every=11)
    assert (scores.pooled < scores.official).all()
    assert (scores.official < scores.raw).all()
    assert scores.coverage.between(0.7, 0.9).all()
