"""What the words of a table mean: headings, regions, sexes, ages, dates, countries, numbers and units.

The words are data, in `words.toml`, `regions.csv` and `countries.csv`. A recogniser takes all the distinct labels of a
column at once, since one label often settles what another means. It gives None for a label that it does not know.
"""
