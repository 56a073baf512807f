"""Time a national projection of fifty years with 1,000 trajectories against the same command with none.

python tests/benchmarks/trajectories.py WAREHOUSE [BASE_YEAR]
"""

import argparse
import shutil
import tempfile
from pathlib import Path

from timing import PADRON, measure, print_ratio


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("warehouse", type=Path)
    parser.add_argument("base_year", nargs="?", default="2022")
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copy(arguments.warehouse, Path(folder) / "copy.duckdb")
        one = (PADRON, "project", "ine-2022", "--base-year", arguments.base_year, "--set", "regional_years=0")
        many = (*one, "--set", "uncertainty.trajectories=1000")
        measure(*one, "--db", copy)
        trials = [(measure(*one, "--db", copy), measure(*many, "--db", copy)) for _ in range(arguments.repeats)]
    print_ratio(("central path", "trajectories"), trials)


if __name__ == "__main__":
    main()
