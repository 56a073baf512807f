"""Regional life tables from the territory's, by Brass's logits (INE 2012, section 3.2)."""

import numpy as np

from .axes import Array
from .life_table import LifeTable


def brass_table(standard: LifeTable, alpha: Array, beta: Array) -> LifeTable:
    """The table whose logits of `lx` are `alpha + beta × logit(standard)`, with the standard's `ax`.

    `alpha` and `beta` are `(region, sex)`, with `beta` positive; the standard is `(1, sex, age)`.
    """
    # The logit is ln((1 − l) / l) / 2. Written as odds, it stays finite where l is 0 or 1.
    alive = standard.lx ** beta[..., None]
    dead = np.exp(2 * alpha[..., None]) * (1 - standard.lx) ** beta[..., None]
    return LifeTable.from_survivors(alive / (alive + dead), standard.ax)
