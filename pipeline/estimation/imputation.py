"""Imputing unknown countries by the cascade of INE 2012, chapter 8, step 3."""

from collections.abc import Sequence
from itertools import product

import numpy as np
import pandas as pd

UNKNOWN = -1
COUNTRIES = ["nationality_country", "birth_country", "other_country"]


def impute(patterns: pd.DataFrame, classes: Sequence[str]) -> pd.DataFrame:
    """The sets of countries that each pattern stands for: `pattern`, the countries, `is_imputed` and `share`.

    `patterns` has one flow's `migrants` by `pattern`, with its `classes` (the ends, sex and nationality) and countries.
    A pattern with unknown countries is shared out like the complete ones that agree with it on the classes and on the
    countries that it has. Where there are none, the last of those variables is dropped, and so on.
    """
    # A country that no record gives cannot be imputed, and must not keep the others from being.
    countries = [name for name in COUNTRIES if (patterns[name] != UNKNOWN).any()]
    is_unknown = patterns[countries].to_numpy() == UNKNOWN
    donors = patterns[~is_unknown.any(axis=1)]
    parts = [donors.assign(is_imputed=False, share=1.0)]
    for mask in product([False, True], repeat=len(countries)):
        lacking = [name for name, is_lacking in zip(countries, mask, strict=True) if is_lacking]
        left = patterns[np.all(is_unknown == mask, axis=1)]
        if not lacking or left.empty:
            continue
        variables = [*classes, *(name for name in countries if name not in lacking)]
        # A foreigner must not be given the nationals' country.
        always = ["nationality"] * ("nationality_country" in lacking)
        for count in range(len(variables), -1, -1):
            keys = list(dict.fromkeys(["everyone", *variables[:count], *always]))
            shares = donors.assign(everyone=0).groupby([*keys, *lacking], as_index=False).agg(share=("migrants", "sum"))
            shares["share"] /= shares.groupby(keys)["share"].transform("sum")
            parts.append(left.drop(columns=lacking).assign(everyone=0).merge(shares, on=keys).assign(is_imputed=True))
            left = left[~left["pattern"].isin(parts[-1]["pattern"])]
            if left.empty:
                break
        parts.append(left.assign(is_imputed=False, share=1.0))
    found = pd.concat([part[["pattern", *COUNTRIES, "is_imputed", "share"]] for part in parts], ignore_index=True)
    return found.sort_values(["pattern", *COUNTRIES], ignore_index=True)
