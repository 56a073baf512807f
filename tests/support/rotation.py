"""Which of the costly cases have their turn. It changes with the commit, so that every case comes round."""

import hashlib
import os
import subprocess
from datetime import UTC, datetime
from pathlib import Path

SLOW_SHARE = 1 / 3
"""The share of the slow cases that CI runs at each commit, besides Spain's."""
TOO_LONG = ("test_backtest_targets.py",)
"""The files whose cases take turns although they use Spain's reference data: together they outlast all the others."""

VARIABLE = "PADRON_TEST_SEED"
ROOT = Path(__file__).resolve().parents[2]


def find_seed(checkout=ROOT):
    """The variable, else the commit's hash, else today's date."""
    return os.environ.get(VARIABLE) or _commit(checkout) or f"{datetime.now(UTC):%Y-%m-%d}"


def _commit(checkout):
    try:
        found = subprocess.run(
            ["git", "rev-parse", "--verify", "HEAD"], cwd=checkout, capture_output=True, text=True, check=True
        )
    except (OSError, subprocess.CalledProcessError):
        return None
    return found.stdout.strip()


def phase(seed, purpose):
    """A number from 0 up to 1. Each purpose has its own, so that a case left out by one is not always so by another."""
    return int.from_bytes(hashlib.sha256(f"{purpose} {seed}".encode()).digest()[:6]) / 2**48


def slow_sample(items, seed, share=SLOW_SHARE):
    """Of pytest's slow items: Spain's, and `share` of the others, evenly spaced so that each sample costs the same."""
    slow = [item for item in items if item.get_closest_marker("slow")]
    spain = {item for item in slow if item.get_closest_marker("spain") and item.path.name not in TOO_LONG}
    others = sorted((item for item in slow if item not in spain), key=lambda item: item.nodeid)
    start = phase(seed, "slow")
    return spain | {item for number, item in enumerate(others) if (start + number * share) % 1 < share}


# xdist's workers inherit the variable, and so collect the same cases even if a commit is made meanwhile.
SEED = os.environ[VARIABLE] = find_seed()
