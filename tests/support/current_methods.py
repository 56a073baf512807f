"""Runs of ine-2022 and eustat-2017 on the reference data, and INE's figures beside ours."""

import numpy as np
import pandas as pd
from comparisons import beside, official
from land import AGES, SEXES, grid
from padron import pipeline
from padron.pipeline.components.mortality.model_tables import stand_in_rates
from padron.projector.model_tables import table_at_level, table_of_rates
from reference import MODEL_LIFE_TABLES, ine_life_tables, model_life_tables


def load_model_tables(store):
    pipeline.load("model_life_table", MODEL_LIFE_TABLES, db=store.path)
    return store


def project_basque_country(spain):
    """With the rest of Spain's population from a national run, as Eustat took it from INE's."""
    national = spain.project("ine-2022", 2016, years=15, regional_years=0)
    return spain.project("eustat-2017", 2016, immigration__rest__run=national.run_id)


def load_ines_life_tables(store):
    """Every year that INE has published, so the run must leave out those after 2023 by itself."""
    stock = grid(date=["2024-01-01"], region=["ES"], sex=SEXES, age=AGES).assign(population=1000)
    return store.load(life_table=ine_life_tables(), population=stock)


def mortality_of_2024(store):
    """INE's e0 in every year and its qx in 2073, beside those of the 2024 edition's settings."""
    others = {f"{name}__model": "zero" for name in ("fertility", "immigration", "emigration")}
    run = store.project("ine-2022", 2024, regional_years=0, by_birthplace=False, **others)
    tables = store.frame(f"from results.life_tables where run_id = {run.run_id}")
    e0 = tables.query("age == 0").rename(columns={"ex": "ours"})[["year", "sex", "ours"]]
    qx = tables.query("year == 2073 and age < 100").rename(columns={"qx": "ours"})[["year", "sex", "age", "ours"]]
    printed_qx = official("qx").assign(qx=lambda rows: rows.qx_per_1000 / 1000)
    return beside(official("life_expectancy").query("age == 0"), "value", e0), beside(printed_qx, "qx", qx)


def stand_in_errors():
    """The stand-in's qx over the UN's, less 1, at the levels that the presets use and on either side."""
    tables, rows = model_life_tables(), []
    for family, sex, levels in [
        ("CD_East", "M", (76, 86)),
        ("CD_West", "M", (86, 95)),
        ("CD_West", "F", (82, 90, 100)),
    ]:
        loaded = tables[(tables.family == family) & (tables.sex == sex)].pivot(
            index="level", columns="age", values="mx"
        )
        for level in levels:
            theirs, ours = (
                table_at_level(table_of_rates(rates, SEXES.index(sex)), level)
                for rates in (loaded.to_numpy(), stand_in_rates(family, sex))
            )
            errors = np.abs(ours.qx / np.where(theirs.qx > 1e-7, theirs.qx, np.nan) - 1)[:100]
            rows.append((family, sex, level, np.nanmedian(errors), errors[60:].max(), ours.ex[65] - theirs.ex[65]))
    return pd.DataFrame(rows, columns=["family", "sex", "level", "median", "largest_from_60", "e65"])
