"""Where the reference data is. It is not part of the project, and the tests that need it skip without it."""

import os
from pathlib import Path

import pandas as pd

SHARED = Path(os.environ.get("PADRON_REFERENCE") or Path(__file__).resolve().parents[3] / "shared")


def published(name):
    """A table printed in a methodology."""
    return pd.read_csv(SHARED / f"data/published/{name}.csv", dtype={"region": str})


def ine_life_expectancy():
    """INE's own e0 (table 27153), by year and sex."""
    from python_calamine import CalamineWorkbook

    rows = (
        CalamineWorkbook.from_path(SHARED / "data/ine_exports/27153_life_tables.xlsx").get_sheet_by_index(0).to_python()
    )
    sheet = pd.DataFrame(rows).assign(label=lambda frame: frame[0].astype(str).str.strip())
    sheet["sex"] = sheet.label.map({"Ambos sexos": "all", "Hombres": "M", "Mujeres": "F"}).ffill()
    sheet["age"] = sheet.label.where(sheet.label.str.contains("año")).ffill()
    at_birth = sheet[(sheet.age == "0 años") & sheet.label.str.fullmatch(r"\d{4}")]
    return pd.DataFrame({"year": at_birth.label.astype(int), "sex": at_birth.sex, "e0": at_birth[8].astype(float)})


MODEL_LIFE_TABLES = SHARED / "data/model_life_tables/un_mlt_2011_single_age.csv.gz"


def model_life_tables():
    """The UN Population Division's extended tables."""
    return pd.read_csv(MODEL_LIFE_TABLES).assign(sex=lambda rows: rows.sex.map({"male": "M", "female": "F"}))
