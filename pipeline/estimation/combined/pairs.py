"""The pairs of regions whose moves a combined estimate keeps."""

from collections.abc import Sequence

import numpy as np

from ....projector.axes import PERSON_DIMS
from ....projector.moves import FULL_REGIONS, Pairs
from ...components.forecast_context import Context
from ...components.migration.destinations import VIEW
from ...running.arrays import read_cells
from .sources.source import Series


def pairs_in_use(context: Context, series: Sequence[Series]) -> Pairs:
    """Among a few regions, all. Among many, those of the tables and these series, and each with the largest."""
    territory = context.territory
    regions, size = territory.regions, len(territory.regions)
    context.views.evaluate(VIEW)
    if size <= FULL_REGIONS:
        return Pairs(size, np.arange(size**2))
    ends = f"(select distinct origin, destination from {VIEW})"
    keys = [read_cells(context.views, ends, "1", {"origin": regions, "destination": regions})[0]]
    largest, each = int(context.stock(context.start.year).sum(axis=PERSON_DIMS).argmax()), np.arange(size)
    keys += [each * size + largest, largest * size + each]
    position = np.where(np.isin(territory.areas, regions), np.searchsorted(regions, territory.areas), -1)
    for own in series:
        origin, destination = position[own.rows["area"]], position[own.rows["destination"]]
        keys.append((origin * size + destination)[(origin >= 0) & (destination >= 0)])
    return Pairs(size, np.unique(np.concatenate(keys)))
