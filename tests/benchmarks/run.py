"""Time padron against baselines in the same run, and print each ratio beside its target.

The two sides take turns, and a ratio is that of their medians. The data is simulated, but for Spain's tables.
"""

import argparse
import os
import platform
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

sys.path.insert(1, str(Path(__file__).parents[1] / "support"))

import commands
import engine
import kept
import load
import queries
import scale
from reference import SHARED
from warehouses import Bench

BENCHMARKS = {
    "engine": engine.full_matrix,
    "project": commands.project,
    "estimate": commands.estimate,
    "rates": kept.plain_rates,
    "month": kept.one_more_month,
    "sizes": kept.file_sizes,
    "combined": commands.combined,
    "records": scale.ten_times_the_records,
    "quarters": scale.forty_quarters,
    "help": commands.help_page,
    "pairs": engine.sparse_pairs,
    "towns": scale.thousand_towns,
    "trajectories": commands.trajectories,
    "csv": load.from_csv,
    "cookbook": queries.cookbook,
}
ON_REQUEST = {"municipalities": scale.municipalities, "limit": scale.the_limit}
NEED_SPAIN = ("project", "estimate", "rates", "month", "sizes", "combined", "records", "quarters", "trajectories")


def main():
    known = BENCHMARKS | ON_REQUEST
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help=f"Of: {', '.join(known)}. Default: all but {', '.join(ON_REQUEST)}.")
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="Keep the simulated files here for the next time.")
    arguments = parser.parse_args()
    if unknown := set(arguments.names) - set(known):
        parser.error(f"there is no benchmark {min(unknown)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    with TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), arguments.keep or Path(scratch), arguments.repeats)
        for name in arguments.names or BENCHMARKS:
            if name in NEED_SPAIN and not SHARED.is_dir():
                print(f"\nSkipped {name}: the reference data for Spain is not at {SHARED}")
                continue
            for result in known[name](bench):
                print(f"\n{result}", flush=True)


if __name__ == "__main__":
    main()
