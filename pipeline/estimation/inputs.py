"""What the estimate reads from the views, as arrays."""

from dataclasses import dataclass

from ...projector.axes import MONTHS, Array
from ...projector.moves import Pairs
from ...warehouse.workspace import Workspace
from ..periods import Quarter
from ..running.arrays import AGES, NATIONALITIES, SEXES, read_array, read_by_pair, read_pairs
from ..running.territory import Territory

FLOWS = ("immigration", "emigration", "internal")
IMMIGRATION, EMIGRATION, INTERNAL = range(3)
PAIR_RATES = "rates.origin_destination_rates"


@dataclass(frozen=True)
class Migration:
    """The year's migration up to the quarter's end. Yearly figures are the months so far, raised to twelve."""

    monthly: Array
    """Moves, `(month, flow, sex, nationality)`, from January on."""
    arrivals: Array
    """Yearly immigrants, `(region, sex, nationality, age)`."""
    departures: Array
    """Yearly emigrants as the records share them out, `(region, sex, nationality)`."""
    national_calendar: Array
    """Of emigration, `(1, sex, age)`."""
    regional_calendar: Array
    """Of emigration, `(region, sex, age)`."""
    differential: Array
    """Of emigration, `(region, sex)`."""
    pairs: Pairs
    internal_rates: Array
    """`(pair, sex, age)`."""

    def yearly_flows(self, months: int) -> Array:
        """The first `months` months raised to a year, `(flow, sex, nationality)`."""
        return self.monthly[:months].sum(axis=0) * MONTHS / months


def read_migration(views: Workspace, territory: Territory, quarter: Quarter) -> Migration:
    regions = territory.regions
    pairs = read_pairs(views, regions, PAIR_RATES)
    months = [quarter.date_after(months) for months in range(quarter.months[-1])]
    people = {"sex": SEXES, "nationality": NATIONALITIES}

    def calendar(areas: list[str]) -> Array:
        return read_array(
            views, "workings.register_calendars", "calendar", 0, flow="emigration", area=areas, sex=SEXES, age=AGES
        )

    return Migration(
        monthly=read_array(views, "rates.monthly_migration", "migrants", 0, month=months, flow=FLOWS, **people),
        arrivals=read_array(views, "rates.immigration_profiles", "migrants", 0, region=regions, **people, age=AGES),
        departures=read_array(
            views, "workings.yearly_moves", "migrants", 0, flow="emigration", area=regions, **people, age=AGES
        ).sum(axis=-1),
        national_calendar=calendar([territory.whole]),
        regional_calendar=calendar(regions),
        differential=read_array(
            views, "rates.migration_indices", "differential", 0, flow="emigration", area=regions, sex=SEXES
        ),
        pairs=pairs,
        internal_rates=read_by_pair(views, PAIR_RATES, "rate", regions, pairs, sex=SEXES, age=AGES),
    )
