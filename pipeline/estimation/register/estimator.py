"""The choice between the official rule, which the views apply, and the pooled estimator."""

from datetime import date
from typing import TYPE_CHECKING

from ....warehouse.workspace import Workspace
from ...periods import Quarter
from ...settings.schema import Register

if TYPE_CHECKING:
    from .pooled import Pooled


def apply_estimator(views: Workspace, quarter: Quarter, as_of: date, settings: Register) -> "Pooled | None":
    """Have the chosen estimator supply its months, before anything reads `workings.estimated_months`."""
    if settings.estimator == "official":
        return None
    from .pooled import apply_pooled  # It needs scipy, which is slow to import.

    return apply_pooled(views, quarter, as_of, settings)
