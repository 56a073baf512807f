"""What every declared model must do."""

import subprocess
import sys

import pytest
from identities import assert_projection_closes
from land import AGES, SEXES, grid
from padron.pipeline import PadronError
from padron.pipeline.components.catalogue import SECTIONS
from padron.pipeline.components.fertility import national
from padron.pipeline.components.model import Model
from padron.pipeline.projection import scenario
from padron.pipeline.settings.presets import leaves, read_preset
from padron.pipeline.settings.projection_schema import COMPONENTS
from results import indicator
from sweeps import sampled
from user_tables import MOVES, YEARS, life_tables

MODELS = {f"{kind.section}={name}": model for kind in SECTIONS for name, model in kind.declared.items()}
TABLES = {
    "fertility": grid(year=YEARS, mother_age=range(20, 40)).assign(fertility_rate=0.08),
    "mortality": life_tables(),
    "immigration": MOVES.assign(migrants=500),
    "emigration": grid(year=YEARS, sex=SEXES, age=AGES).assign(rate=0.01),
    "internal": MOVES.assign(origin="A", destination="B", rate=0.01),
}
ORDERS = {"fertility.orders.window_years": 10}
# What each model needs on the small territory, beyond the preset ine-2013.
CASES = {
    **{f"{component}={name}": {} for component in COMPONENTS for name in ("totals", "table", "zero")},
    **{f"{component}.regions=uniform": {} for component in COMPONENTS[:4]},
    "fertility=log_trend": {},
    "fertility=order_trend": ORDERS,
    "fertility=beta": {},
    "fertility.regions=gompertz": {},
    "fertility.regions=order_trend": ORDERS,
    "mortality=exponential_trend": {},
    "mortality=logistic": {"mortality.shock_years": 1, "mortality.excluded_years": [2011]},
    "mortality.regions=brass": {},
    "mortality.regions=pooled_brass": {},
    "immigration=stages": {},
    "immigration.regions=observed": {},
    "immigration.regions=smoothed": {},
    "immigration.regions=age_groups": {},
    "immigration.rest=rates": {"territory": "N"},
    "immigration.rest=zero": {"territory": "N"},
    "emigration=index": {},
    "emigration=stages": {},
    "emigration.regions=observed": {},
    "internal=index": {},
}


@pytest.fixture(scope="module")
def warehouse(_detailed, tmp_path_factory):
    return _detailed.copy(tmp_path_factory.mktemp("models"))


@pytest.fixture(scope="module")
def known_trends(warehouse):
    return set(warehouse.frame("select model from rates.trend_windows").model)


def alone(warehouse, model):
    """Settings in which no other model declares a trend: the others are zero, uniform or a user's table."""
    component = model.section.split(".")[0]
    settings = {f"{name}.model": "zero" for name in COMPONENTS} | {"years": 1, "use_edition": False}
    if component != "internal" and (model.section != component or "regions" in model.uses):
        settings[f"{component}.regions.model"] = "uniform"
    if model.section != component or "table" in model.uses:
        path = warehouse.write(component, TABLES[component])
        settings |= {f"{component}.model": "table", f"{component}.table": str(path)}
    return settings | {f"{model.section}.model": model.name} | CASES[f"{model.section}={model.name}"]


def test_every_model_has_a_case_and_every_section_its_models():
    assert CASES.keys() == MODELS.keys()
    choices = {key.removesuffix(".model") for key in leaves(read_preset("projection")) if key.endswith(".model")}
    assert choices == {kind.section for kind in SECTIONS} == {kind.section for kind in Model.__subclasses__()}


@pytest.mark.parametrize("model", sampled(MODELS.values(), ids=list(MODELS)))
def test_a_model_keeps_the_contract(warehouse, known_trends, monkeypatch, model):
    keys = [f"{key}." for key in leaves(read_preset("projection"))]
    assert [used for used in model.uses if not any(key.startswith(f"{model.section}.{used}.") for key in keys)] == []
    assert set(model.trends) <= known_trends

    monkeypatch.setattr(scenario, "findings", lambda *_: [])  # They would ask for the data behind every trend.
    settings = alone(warehouse, model)
    run = warehouse.project(**settings)
    assert_projection_closes(warehouse, run.run_id)

    declared, usual = scenario.trends_in_use, {trend for trend in known_trends if not trend.startswith("shock_")}
    monkeypatch.setattr(scenario, "trends_in_use", lambda *given: tuple(sorted({*declared(*given), *usual})))
    assert warehouse.project(**settings).result_hash == run.result_hash, "It rests on a trend that it does not declare."


def test_one_class_adds_a_model(warehouse, monkeypatch):
    monkeypatch.setattr(national.FertilityModel, "declared", dict(national.FertilityModel.declared))
    settings = {f"{name}.model": "zero" for name in COMPONENTS} | {"fertility.model": "flat", "years": 1}
    with pytest.raises(PadronError, match=r"fertility\.model = 'flat': it should be 'log_trend', .* or 'zero'"):
        warehouse.project(**settings)

    class Flat(national.FertilityModel):
        name = "flat"

        def project(self, context):
            return national._from_rates(context, 0.1 * ((AGES >= 20) & (AGES < 40)).reshape(1, 1, 1, -1))

    assert indicator(warehouse, warehouse.project(**settings), "tfr") == pytest.approx([2])
    with pytest.raises(PadronError, match=r'fertility\.tfr would have no effect, because fertility\.model is "flat"'):
        warehouse.project(**settings, fertility__tfr=2)
    with pytest.raises(TypeError, match="two models called flat"):
        type("Again", (national.FertilityModel,), {"name": "flat"})


@pytest.mark.parametrize(("module", "heavy"), [("cli.app", "numpy"), ("projection.command", "scipy")])
def test_declaring_the_models_imports_nothing_slow(module, heavy):
    code = f"import sys, padron.pipeline.{module}; sys.exit({heavy!r} in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
