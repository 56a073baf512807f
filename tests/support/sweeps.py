"""Sweeps of costly cases: `make test` takes a sample of them, and `make test-all` takes them all."""

import pytest
from rotation import SEED, phase


def sampled(cases, ids=None, every=4, seed=SEED):
    """Parameters for `parametrize`, all slow but each `every`th. The seed says which is the first."""
    cases = [case if isinstance(case, tuple) else (case,) for case in cases]
    first = int(phase(seed, "sweeps") * min(every, len(cases)))
    return [
        pytest.param(*case, id=name, marks=[] if number % every == first else [pytest.mark.slow])
        for number, (case, name) in enumerate(zip(cases, ids or [None] * len(cases), strict=True))
    ]
