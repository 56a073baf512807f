-- The probability of dying at an age under the open one, from its death rate.
create macro macros.death_probability(mx, ax) as least(mx / (1 + (1 - ax) * mx), 1)
