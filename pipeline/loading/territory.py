"""The guide to reading a file into a warehouse: its regions, and a user's crosswalk of retired ones."""

from pathlib import Path

from ...warehouse.database import Database
from ..reading.formats.opening import open_table, unpack
from ..reading.options import LoadOptions
from ..reading.vocabulary.guide import Guide
from ..reading.vocabulary.members import Retired
from ..reading.vocabulary.places import Places, Region
from . import cells
from .kinds import Column, Kind, Rule
from .records import read_records
from .validation import validate

CROSSWALK = Kind(
    "crosswalk",
    (
        Column("retired", cells.TEXT),
        Column("region", cells.FINEST_REGION),
        Column("share", cells.number(1, "a share from 0 to 1"), is_optional=True, may_be_blank=True, is_key=False),
    ),
    rules=(
        Rule("retired in (select region from ref.regions)", "{retired} is a region in force, not a retired one."),
        Rule(
            "retired in (select retired from incoming group by all having abs(sum(coalesce(share, 1)) - 1) > 1e-6)",
            "the shares of {retired} do not add up to 1. A region that was split needs a share in each of its rows.",
        ),
    ),
)


def guide_to(database: Database, options: LoadOptions, scratch: Path) -> Guide:
    regions = [Region(*row) for row in database.rows("select region, name, areas, is_finest from staging.regions")]
    home = database.value("select national_country from staging.settings")
    retired = []
    if options.crosswalk:
        table = open_table(unpack(Path(options.crosswalk), scratch), CROSSWALK.name)
        read_records(database, CROSSWALK, table, Guide(Places(regions), home))
        validate(database, CROSSWALK, table)
        heirs = "list((region::varchar, coalesce(share, 1)) order by region)"
        rows = database.rows(f"select retired, {heirs} from incoming group by all order by 1")
        retired = [Retired(code, tuple(shares)) for code, shares in rows]
    return Guide(Places(regions, retired), home, options)
