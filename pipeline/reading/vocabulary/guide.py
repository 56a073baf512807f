"""What a reader knows besides the file: the territory, and what the user said."""

from dataclasses import dataclass, field

from ...errors import InputError
from ..options import LoadOptions
from .places import Places
from .words import plain


@dataclass
class Guide:
    places: Places
    home: int
    """The code of the nationals' country."""
    options: LoadOptions = field(default_factory=LoadOptions)
    _used: set[tuple[str, str]] = field(default_factory=set)

    def relabelled(self, labels: list[str], heading: str = "") -> list[str]:
        """The labels, trimmed, with the user's in place of those that `--label` names as TEXT or HEADING:TEXT."""
        if not self.options.labels:
            return [label.strip() for label in labels]
        own, prefix = {plain(old): new for old, new in self.options.labels.items()}, f"{plain(heading)}:"
        keys = [prefix + key if prefix + key in own else key for key in map(plain, labels)]
        self._used |= {("--label", key) for key in own.keys() & keys}
        return [own.get(key, label.strip()) for key, label in zip(keys, labels, strict=True)]

    def stated_role(self, heading: str) -> str | None:
        """What `--column` says that a column holds."""
        for name, role in self.options.columns.items():
            if plain(name) == plain(heading):
                self._used.add(("--column", plain(name)))
                return role
        return None

    def refuse_unused(self, subject: str) -> None:
        for flag, names, thing in (
            ("--column", self.options.columns, "heading"),
            ("--label", self.options.labels, "label"),
        ):
            for name in names:
                if (flag, plain(name)) not in self._used:
                    raise InputError(f"{flag} names {name!r}, and {subject} has no such {thing}. Check its spelling.")
