"""A year month by month: events with their season, made to meet what is counted.

Arrays here are `(month, place, sex, birthplace, cell)`. A place is a region, or for moves between regions a pair.
A cell is an age and cohort in the order of `cohorts.split_by_age`, or for those moves a group of ages.
"""
