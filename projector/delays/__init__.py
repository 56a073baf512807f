"""Estimating how many events recent periods had, from those reported so far. A period may be a month or a week."""
