"""The settings that a projection's other settings leave without effect. A user who gives one is told so."""

from collections.abc import Iterator

from ...projector.axes import SEX_WORDS
from ..components.catalogue import chosen_models
from ..settings.hypotheses import GROUPS, OBSERVED, REGISTER, REGRESSION
from ..settings.presets import COMBINED
from ..settings.projection_schema import COMPONENTS, FOREIGN_FLOWS, ProjectionSettings, Uncertainty


def unused_keys(settings: ProjectionSettings) -> Iterator[tuple[str, str]]:
    """Each dotted key or group, with the reason."""
    if not settings.regional_years:
        for name in COMPONENTS:
            yield name if name == "internal" else f"{name}.regions", "regional_years is 0"
        yield "small_areas", "regional_years is 0"
    # Arrivals from the rest of the loaded territory are placed by age groups, whatever places those from abroad.
    also_used = ["immigration.regions.age_group_years"] * bool(settings.territory)
    for model in chosen_models(settings).values():
        yield from ((key, reason) for key, reason in model.unused_keys() if key not in also_used)
    yield from (
        (f"register.{key}", "a projection reads the register by the official rule") for key in ("estimator", "pooled")
    )
    for keys, is_unused, reason in (
        *_vital_rules(settings),
        *_migration_rules(settings),
        *_uncertainty_rules(settings),
    ):
        yield from ((key, reason) for key in keys if is_unused)


Rule = tuple[list[str], bool, str]


def _vital_rules(settings: ProjectionSettings) -> Iterator[Rule]:
    mortality, models = settings.mortality, chosen_models(settings)
    together = [f"fertility.{key}" for key in ("tfr", "tfr_sd", "mean_age")]
    yield together, settings.by_birthplace, "by_birthplace is true, so it is set in fertility.native and .foreign"
    yield ["fertility.native", "fertility.foreign"], not settings.by_birthplace, "by_birthplace is false"
    yield ["fertility.orders"], not settings.uses_orders, 'no model of fertility is "order_trend"'
    is_pooled = any("mortality_pattern" in model.trends for model in models.values())
    yield ["mortality.pattern_window_years"], not is_pooled, f'mortality.model is "{mortality.model}"'
    is_graduated = "logistic" in models["mortality"].uses and mortality.logistic.graduation == "heligman_pollard"
    smoothing = ["mortality.smoothing_order", "mortality.smoothing_passes"]
    yield smoothing, is_graduated, 'mortality.logistic.graduation is "heligman_pollard"'
    for people in SEX_WORDS:
        has_target = getattr(mortality, f"e0_{people}") != OBSERVED
        yield [f"mortality.logistic.{people}.upper"], has_target, f"it is solved for mortality.e0_{people}"


def _migration_rules(settings: ProjectionSettings) -> Iterator[Rule]:
    for name in FOREIGN_FLOWS:
        other = "national" if settings.by_birthplace else "native"
        yield [f"{name}.{other}"], True, f"by_birthplace is {str(settings.by_birthplace).lower()}"
        flow = getattr(settings, name)
        nowcasts = [getattr(flow, group).nowcast for group in settings.groups]
        has_quarters = any(nowcast == REGISTER or isinstance(nowcast, list) for nowcast in nowcasts)
        halves = [f"{name}.stages.{key}" for key in ("second_half_ratio", "one_off")]
        halves += [f"{name}.stages.register_month"] * (COMBINED not in nowcasts)
        yield halves, not has_quarters, f"no nowcast of {name} is made from quarters"
    has_total = "flow" in chosen_models(settings)["immigration"].uses and settings.immigration.flow != GROUPS
    yield [f"immigration.{group}.flow" for group in settings.groups], has_total, 'immigration.flow is not "groups"'
    yield ["immigration.rest"], not settings.territory, "the territory is the whole of ref.regions"
    is_regressed = settings.emigration.foreign.flow == REGRESSION
    yield ["emigration.regression"], not is_regressed, 'emigration.foreign.flow is not "regression"'
    yield ["small_areas.prior_moves"], not settings.small_areas.min_population, "small_areas.min_population is 0"
    has_stages = settings.internal.destinations == "life_stages"
    yield ["internal.life_stages"], not has_stages, 'internal.destinations is not "life_stages"'


def _uncertainty_rules(settings: ProjectionSettings) -> Iterator[Rule]:
    others = [f"uncertainty.{key}" for key in Uncertainty.model_fields if key != "trajectories"]
    yield others, not settings.uncertainty.trajectories, "uncertainty.trajectories is 0"
    for name in ("fertility", "mortality", *FOREIGN_FLOWS):
        is_stated = getattr(settings.uncertainty, name).persistence != OBSERVED
        yield [f"uncertainty.{name}.max_persistence"], is_stated, "its persistence is stated"
        yield [f"uncertainty.{name}"], settings.has_none(name), f'{name}.model is "zero"'
