"""The figures of Eustat, Proyecciones de población 2031. Informe metodológico (2017), beside ours.

Its tables are in the order Álava, Bizkaia, Gipuzkoa, and then the Basque Country.
"""

import pandas as pd
from comparisons import beside
from land import SEXES, grid
from reference import published

AREAS = ["01", "48", "20", "ES-PV"]
TERRITORIES = AREAS[:3]


def _printed(figures, **axes):
    return grid(**axes).assign(printed=figures)


def _assumed(store, run, name, columns, where="true"):
    return store.frame(
        f"select {columns}, sum(value) as ours from results.assumptions "
        f"where run_id = {run.run_id} and assumption = '{name}' and {where} group by all"
    )


def life_expectancy(store, run):
    """Of 2030, in the text."""
    printed = _printed([84.6, 89.4, 83.5, 88.6, 83.7, 88.6], area=["01", "48", "ES-PV"], sex=SEXES)
    where = f"(run_id, year, indicator) = ({run.run_id}, 2030, 'e0')"
    return beside(
        printed, "printed", store.frame(f"select area, sex, value as ours from results.indicators where {where}")
    )


def brass_parameters(store, run):
    """Table A.1."""
    figures = [-0.07, 0.98, -0.06, 0.98, 0.02, 1.00, 0.01, 0.99, 0.00, 1.01, 0.00, 1.02]
    ours = pd.concat(
        _assumed(store, run, f"rates.pooled_brass_parameters.brass_{name}", f"area, sex, '{name}' as parameter")
        for name in ("alpha", "beta")
    )
    return beside(_printed(figures, area=TERRITORIES, sex=SEXES, parameter=["alpha", "beta"]), "printed", ours)


def fertility_by_order(store, run):
    """Table A.2."""
    figures = [
        *(0.75, 0.50, 0.21, 0.80, 0.59, 0.29, 0.71, 0.46, 0.11, 0.77, 0.53, 0.14),
        *(0.74, 0.55, 0.15, 0.78, 0.61, 0.20, 0.72, 0.50, 0.14, 0.78, 0.57, 0.18),
    ]
    keys = "area, year, birth_order"
    observed = store.frame(
        f"select {keys}, sum(fertility_rate) as ours from rates.fertility_by_order where year = 2015 group by all",
        territory="ES-PV",
    )
    ours = pd.concat([observed, _assumed(store, run, "rates.fertility_order_trend.fertility_rate", keys)])
    return beside(_printed(figures, area=AREAS, year=[2015, 2030], birth_order=[1, 2, 3]), "printed", ours)


def arrivals(store, run):
    """Tables A.3 and A.4."""
    printed = (
        published("eustat2017_immigration").replace({"region": {"PV": "ES-PV"}}).rename(columns={"region": "area"})
    )
    printed = printed.melt(["area", "year"], var_name="origin", value_name="printed")
    everyone = store.frame(
        "select region as area, year(start_date) as year, sum(immigration) as everyone from results.components "
        f"where run_id = {run.run_id} group by all"
    )
    flows = _assumed(store, run, "immigration.rest.migrants", "area, year").merge(everyone)
    flows = pd.concat([flows, flows.groupby("year", as_index=False).sum().assign(area="ES-PV")])
    flows = flows.assign(from_rest_of_spain=flows.ours, from_abroad=flows.everyone - flows.ours)
    ours = flows.melt(["area", "year"], ["from_rest_of_spain", "from_abroad"], "origin", "value")
    return beside(printed, "printed", ours.rename(columns={"value": "ours"}))


def _indices(store, run, flow):
    name = f"rates.migration_differentials.{flow}.latest_index"
    return _assumed(store, run, name, "area, sex")


def emigration_indices(store, run):
    """Table A.5."""
    figures = [1.651, 1.321, 1.402, 1.248, 1.371, 1.159, 1.429, 1.227]
    return beside(_printed(figures, area=AREAS, sex=SEXES), "printed", _indices(store, run, "emigration"))


def internal_indices(store, run):
    """Table A.6, which is of the medium term."""
    level = _assumed(store, run, "internal.level", "year", "year = 2030").ours[0]
    printed = _printed([0.473, 0.429, 0.205, 0.206, 0.237, 0.219], area=TERRITORIES, sex=SEXES)
    return beside(
        printed, "printed", _indices(store, run, "internal").eval("ours = ours * @level", local_dict={"level": level})
    )


def destination_shares(store, run):
    """Table A.7, with the first of each origin's two destinations."""
    figures = [0.718, 0.651, 0.654, 0.730, 0.512, 0.427, 0.451, 0.546, 0.329, 0.299, 0.327, 0.386]
    printed = _printed(figures, area=TERRITORIES, age=[0, 20, 40, 65])
    printed["destination"] = printed.area.map({"01": "48", "48": "01", "20": "01"})
    ours = _assumed(store, run, "rates.destination_shares.share", "area, destination, age", "sex = 'M'")
    return beside(printed, "printed", ours)
