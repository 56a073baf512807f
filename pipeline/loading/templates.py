"""`padron template`: an empty file of each kind, and examples of the files that options name."""

from .kinds import kind_named
from .territory import CROSSWALK

LAYOUT = """\
# Where each column is in a file of records: padron load variations FILE --layout THIS_FILE
# Positions count characters from 1, and include both ends.

record_length = 56         # Optional. A record of another length is refused.
date_format = "%Y%m%d"     # For the columns whose names end in "date".
# skip_lines = 1           # Lines before the first record.
# received_date = 2012-10-05   # Where the records have none; or add --received DATE.
# delimiter = ";"          # Then `at` is a column's number or, with header = true, its heading.

[columns]
record_id = "1-10"         # Optional. Without it, records are numbered within their file.
type = ["11", "12-13"]     # Several pieces are joined: A and CR give ACR.
event_date = "14-21"
received_date = "22-29"
previous_date = { at = "30-37", values = { "00000000" = "" } }
sex = "38"                 # 1 is a man and 6 a woman; for other codes, give values.
birth_date = "39-46"
nationality = "47-49"
birth_country = "50-52"
origin = { at = "53-54", values = { "66" = "abroad", "00" = "" } }
destination = { at = "55-56", values = { "66" = "abroad", "00" = "" } }
"""


def template(kind: str) -> str:
    """The header of a kind's tidy CSV, with its optional columns; or that of a `crosswalk`; or an example `layout`."""
    if kind == "layout":
        return LAYOUT
    columns = (CROSSWALK if kind == CROSSWALK.name else kind_named(kind)).columns
    return ",".join(column.name for column in columns) + "\n"
