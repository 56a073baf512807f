"""The cookbook's queries, by their questions."""

import re
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs/cookbook.md"
QUERIES = dict(re.findall(r"^### ([^\n]+)\n.*?```sql\n(.*?);\n```", PAGE.read_text(encoding="utf-8"), re.S | re.M))
