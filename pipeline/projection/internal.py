"""The models of migration between regions."""

from ...projector.axes import Array
from ..arrays import AGES, SEXES, read_array
from ..provenance import Reading
from . import patterns
from .parts import Context, Observed, Part, by_year, constant


def project_internal(context: Context) -> Part:
    """Only `regional` is set: `(origin, destination, sex, birthplace, cohort)`."""
    model, regions = context.settings.internal.model, context.territory.regions
    if model == "zero" or not context.regional_years or len(regions) == 1:
        return Part(None)
    if model == "table":
        table = context.table("internal")
        return Part(None, by_year(patterns.user_moves(table, context.regional_years, regions), table.is_count))

    rates = _observed_rates(context)
    if model == "totals":
        moves = context.path("internal.flow", lambda: patterns.latest_flow(context, "internal", None))
        return Part(None, constant(rates), moves)
    level = context.path("internal.level", lambda: Observed(1, context.window_of("internal")[-1]))
    return Part(None, lambda position: level[position] * rates)


def _observed_rates(context: Context) -> Array:
    """Each origin's index × its differential by sex × its calendar × the destination's share (INE 2013, chapter 6)."""
    regions, view = context.territory.regions, "rates.destination_shares"
    context.note("internal.index", f"each region's, {patterns.index_years(context, 'internal')}", "data")
    patterns.keep_departure_patterns(context, "internal")
    context.keep(Reading(view, "origin, destination, birthplace, sex", ("share",), is_by_pair=True))
    index = patterns.differentials(context, "internal", "latest_index", regions, ("all",))
    index = index * patterns.differentials(context, "internal", "sex_differential", regions)
    leaving = index[..., None] * patterns.calendars(context, "internal", regions)
    cells = {"sex": SEXES, "birthplace": context.settings.birthplaces, "age": AGES}
    shares = read_array(context.views, view, "share", 0, origin=regions, destination=regions, **cells)
    return patterns.observed_step_rates(context, leaving[:, None] * shares)
