"""Every section of a projection's settings that chooses a model, and the trends that its choices rest on."""

from collections.abc import Mapping

from ..running.territory import Territory
from ..settings.hypotheses import OBSERVED
from ..settings.projection_schema import ProjectionSettings
from .fertility.national import FertilityModel
from .fertility.regional import RegionalFertilityModel
from .migration.emigration import EmigrationModel
from .migration.immigration import ImmigrationModel
from .migration.internal import InternalModel
from .migration.outside_arrivals import OutsideArrivalsModel
from .migration.regional_arrivals import RegionalArrivalsModel
from .migration.regional_departures import RegionalDeparturesModel
from .model import Model
from .mortality.national import MortalityModel
from .mortality.regional import RegionalMortalityModel
from .user_table import UserTable

SECTIONS: tuple[type[Model], ...] = (
    *(FertilityModel, MortalityModel, ImmigrationModel, EmigrationModel, InternalModel),
    *(RegionalFertilityModel, RegionalMortalityModel, RegionalArrivalsModel, RegionalDeparturesModel),
    OutsideArrivalsModel,
)


def chosen_models(settings: ProjectionSettings) -> dict[str, Model]:
    """By section, whether or not the run comes to use it."""
    return {kind.section: kind.chosen(settings) for kind in SECTIONS}


def trends_in_use(
    settings: ProjectionSettings, tables: Mapping[str, UserTable], territory: Territory, base_year: int
) -> tuple[str, ...]:
    trends = {"lexis"}
    for model in _models_in_use(settings, tables, territory):
        trends |= {*model.trends, *model.further_trends(settings)}
    # Moves to the rest of the loaded territory are loaded as moves between regions.
    if territory.is_part and "emigration" in trends:
        trends.add("internal")
    has_own_sexes = "fertility" in tables and "sex" in tables["fertility"].columns
    if not settings.has_none("fertility") and not has_own_sexes and _starts_from_data(settings, base_year):
        trends.add("male_share")
    return tuple(sorted(trends))


def _models_in_use(settings: ProjectionSettings, tables: Mapping[str, UserTable], territory: Territory) -> list[Model]:
    models = chosen_models(settings)
    sections = ["fertility", "mortality", "immigration", "emigration"]
    if settings.regional_years:
        has_own_regions = [name for name, table in tables.items() if table.has(territory.regions)]
        sections += [
            f"{name}.regions" for name in sections if "regions" in models[name].uses and name not in has_own_regions
        ]
        sections += ["internal"] * (len(territory.regions) > 1)
    if territory.is_part and "rest" in models["immigration"].uses:
        sections.append("immigration.rest")
    return [models[section] for section in sections]


def _starts_from_data(settings: ProjectionSettings, base_year: int) -> bool:
    share = settings.fertility.male_share
    return share == OBSERVED or (isinstance(share, dict) and share["points"][0][0] > base_year)
