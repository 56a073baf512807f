"""The starts of small files, for the tests of reading."""

BIRTHS = "Año;Provincia;Edad de la madre;Nacimientos\n"
DEATHS = "year,region,sex,age,deaths\n"
PAIRS = ";Madrid;Toledo\nMadrid;;7\nToledo;3;\n"
PAIR = {"fill": {"year": "2011", "sex": "F", "age": "30"}}


def births(*figures):
    return BIRTHS + "".join(f"2011;Madrid;{30 + place};{figure}\n" for place, figure in enumerate(figures))
