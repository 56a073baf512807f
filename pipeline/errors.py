"""The kinds of bad input. Each is a `PadronError`, with a message written for the user."""

from ..warehouse.errors import PadronError


class InputError(PadronError):
    """A file or an argument cannot be read as it is."""


class SettingsError(PadronError):
    """A setting is unknown or out of range."""


class DataError(PadronError):
    """The loaded data lacks something that the run needs, or implies an impossible population."""
