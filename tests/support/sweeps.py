"""Sweeps of costly cases: `make test` takes a sample of them, and `make test-all` takes them all."""

import pytest


def sampled(cases, ids=None, every=4):
    """Parameters for `parametrize`, all slow but the first and each `every`th after it."""
    cases = [case if isinstance(case, tuple) else (case,) for case in cases]
    return [
        pytest.param(*case, id=name, marks=[pytest.mark.slow] if number % every else [])
        for number, (case, name) in enumerate(zip(cases, ids or [None] * len(cases), strict=True))
    ]
