"""Demographic mathematics on arrays. Internal: the public functions are those of `padron.pipeline`.

Arrays have one axis order: `(region, sex, birthplace, age or cohort)`. Moves between regions have
`pair` in place of `region`. An array that lacks an axis keeps the others in that order. `axes` names them.

- The whole territory is an array with one region.
- Sex is men, then women.
- Birthplace has the native-born first. A method that does not split by it has one entry.
- Age runs from 0 to 100, and 100 is 100 and over.
- A cohort is numbered by its age on 31 December: 0 is born in the year, and 100 is aged 99 or over on 1 January.
"""
