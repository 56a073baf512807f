"""Which of the views' trends a projection rests on. It is refused only for lack of the data behind these."""

from ..settings.hypotheses import OBSERVED
from ..settings.projection_schema import ProjectionSettings
from ..territory import Territory
from .tables import UserTable

NATIONAL_TRENDS = {
    ("fertility", "log_trend"): ["fertility"],
    ("fertility", "totals"): ["fertility_calendar"],
    ("mortality", "exponential_trend"): ["mortality", "ax"],
    ("mortality", "totals"): ["mortality_pattern"],
    ("immigration", "totals"): ["immigration"],
    ("emigration", "index"): ["emigration"],
    ("emigration", "totals"): ["emigration"],
}
REGIONAL_TRENDS = {
    ("fertility", "gompertz"): ["regional_fertility"],
    ("mortality", "brass"): ["brass"],
    ("immigration", "observed"): ["immigration", "regional_immigration"],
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
    if settings.regional_years and settings.internal.model in ("index", "totals") and len(territory.regions) > 1:
        trends.append("internal")
    if settings.emigration.model == "totals" and settings.emigration.foreign.flow == "regression":
        trends.append("immigration")
    has_own_sexes = "fertility" in tables and "sex" in tables["fertility"].columns
    if settings.fertility.model != "zero" and not has_own_sexes and _starts_from_data(settings, base_year):
        trends.append("male_share")
    return sorted(set(trends))


def _starts_from_data(settings: ProjectionSettings, base_year: int) -> bool:
    share = settings.fertility.male_share
    return share == OBSERVED or (isinstance(share, dict) and share["points"][0][0] > base_year)
