"""Refit the built-in stand-in for the UN's model life tables, from the reference data."""

import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "support"))

from padron.pipeline.components.mortality.model_tables import STAND_IN_FILE
from padron.projector.heligman_pollard import fit_heligman_pollard
from reference import model_life_tables

LEVELS = (50, 60, 70, 80, 85, 90, 95, 100)
LAST_AGE = 105
HEADER = """\
# Heligman-Pollard parameters, fitted by tests/validation/fit_stand_in.py to ages 0 to 105 of the Coale-Demeny families
# in the UN Population Division's extended model life tables (2011). A level is a life expectancy at birth.
family,sex,level,a,b,c,d,e,f,g,h,k
"""


def main():
    tables = model_life_tables().query("family in ('CD_East', 'CD_West') and level in @LEVELS and age <= @LAST_AGE")
    lines = []
    for (family, sex, level), table in tables.groupby(["family", "sex", "level"]):
        mx = table.sort_values("age").mx.to_numpy()
        law = fit_heligman_pollard(mx / (1 + mx / 2))
        assert law.is_converged
        lines.append(",".join([family, sex, f"{level:g}", *(f"{value:.8g}" for value in law.parameters)]))
    STAND_IN_FILE.write_text(HEADER + "\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
