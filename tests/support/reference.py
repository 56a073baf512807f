"""Where the reference data is. It is not part of the project, and the tests that need it skip without it."""

import os
from pathlib import Path

import pandas as pd

SHARED = Path(os.environ.get("PADRON_REFERENCE") or Path(__file__).resolve().parents[3] / "shared")


def published(name):
    """A table printed in a methodology."""
    return pd.read_csv(SHARED / f"data/published/{name}.csv", dtype={"region": str})


def _ine_life_functions():
    """INE's table 27153, by year, sex and age. Its columns 2, 3 and 8 are ax, qx per thousand and ex."""
    from python_calamine import CalamineWorkbook

    rows = (
        CalamineWorkbook.from_path(SHARED / "data/ine_exports/27153_life_tables.xlsx").get_sheet_by_index(0).to_python()
    )
    sheet = pd.DataFrame(rows).assign(label=lambda frame: frame[0].astype(str).str.strip())
    sheet["sex"] = sheet.label.map({"Ambos sexos": "all", "Hombres": "M", "Mujeres": "F"}).ffill()
    sheet["age"] = sheet.label.str.extract(r"^(\d+) (?:y más )?año")[0].ffill()
    sheet = sheet[sheet.label.str.fullmatch(r"\d{4}")]
    return sheet.astype({"age": int, 2: float, 3: float, 8: float}).assign(year=sheet.label.astype(int))


def ine_life_expectancy():
    return _ine_life_functions().query("age == 0").rename(columns={8: "e0"})[["year", "sex", "e0"]]


def ine_life_tables():
    rows = _ine_life_functions().query("sex != 'all'")
    return rows[["year", "sex", "age"]].assign(region="ES", qx=rows[3] / 1000, ax=rows[2])


MODEL_LIFE_TABLES = SHARED / "data/model_life_tables/un_mlt_2011_single_age.csv.gz"


def model_life_tables():
    """The UN Population Division's extended tables."""
    return pd.read_csv(MODEL_LIFE_TABLES).assign(sex=lambda rows: rows.sex.map({"male": "M", "female": "F"}))
