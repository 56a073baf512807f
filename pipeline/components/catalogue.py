"""Which of the views' trends a projection rests on. It is refused only for lack of the data behind these."""

from ..projection.user_tables import UserTable
from ..running.territory import Territory
from ..settings.hypotheses import OBSERVED, REGRESSION
from ..settings.projection_schema import ProjectionSettings

NATIONAL_TRENDS = {
    ("fertility", "log_trend"): ["fertility"],
    ("fertility", "order_trend"): ["order_fertility"],
    ("fertility", "beta"): ["fertility_calendar"],
    ("fertility", "totals"): ["fertility_calendar"],
    ("mortality", "exponential_trend"): ["mortality", "ax"],
    ("mortality", "logistic"): ["e0", "mortality_pattern"],
    ("mortality", "totals"): ["mortality_pattern"],
    ("immigration", "totals"): ["immigration"],
    ("immigration", "stages"): ["immigration"],
    ("emigration", "index"): ["emigration"],
    ("emigration", "totals"): ["emigration"],
    ("emigration", "stages"): ["emigration"],
}
REGIONAL_TRENDS = {
    ("fertility", "gompertz"): ["regional_fertility"],
    ("fertility", "order_trend"): ["regional_order_fertility"],
    ("mortality", "brass"): ["brass"],
    ("mortality", "pooled_brass"): ["regional_pattern", "mortality_pattern"],
    ("immigration", "observed"): ["immigration", "regional_immigration"],
    ("immigration", "smoothed"): ["immigration", "regional_immigration"],
    ("immigration", "age_groups"): ["immigration", "regional_immigration"],
    ("emigration", "observed"): ["emigration", "regional_emigration"],
}


def trends_in_use(
    settings: ProjectionSettings, tables: dict[str, UserTable], territory: Territory, base_year: int
) -> list[str]:
    trends = ["lexis"]
    for name in ("fertility", "mortality", "immigration", "emigration"):
        component = getattr(settings, name)
        trends += NATIONAL_TRENDS.get((name, component.model), [])
        has_own_regions = name in tables and tables[name].has(territory.regions)
        if settings.regional_years and component.model != "zero" and not has_own_regions:
            trends += REGIONAL_TRENDS.get((name, component.regions.model), [])
    if settings.mortality.shock_years:
        trends += [f"shock_{trend}" for trend in ("e0", "brass") if trend in trends]
    moves_inside = (
        settings.regional_years and settings.internal.model in ("index", "totals") and len(territory.regions) > 1
    )
    # Moves to and from the rest of the loaded territory are loaded as moves between regions.
    if moves_inside or has_rest_arrivals(settings, territory) or (territory.is_part and "emigration" in trends):
        trends.append("internal")
    if settings.emigration.model == "totals" and settings.emigration.foreign.flow == REGRESSION:
        trends.append("immigration")
    has_own_sexes = "fertility" in tables and "sex" in tables["fertility"].columns
    if settings.fertility.model != "zero" and not has_own_sexes and _starts_from_data(settings, base_year):
        trends.append("male_share")
    return trends


def has_rest_arrivals(settings: ProjectionSettings, territory: Territory) -> bool:
    return territory.is_part and "zero" not in (settings.immigration.model, settings.immigration.rest.model)


def _starts_from_data(settings: ProjectionSettings, base_year: int) -> bool:
    share = settings.fertility.male_share
    return share == OBSERVED or (isinstance(share, dict) and share["points"][0][0] > base_year)
