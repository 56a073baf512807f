"""Values as SQL, for the statements that take no parameters."""

from datetime import date


def literal(value: str | int | date | tuple[str, ...]) -> str:
    """
    >>> print(literal("L'Hospitalet"), literal(2012), literal(("M", "F")))
    'L''Hospitalet' 2012 ['M', 'F']::varchar[]
    """
    if isinstance(value, str):
        return "'" + value.replace("'", "''") + "'"
    if isinstance(value, tuple):
        return f"[{', '.join(map(literal, value))}]::varchar[]"
    return f"date '{value:%Y-%m-%d}'" if isinstance(value, date) else str(value)
