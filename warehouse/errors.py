"""Errors whose message is written for the user."""


class PadronError(Exception):
    """Bad input or a refused operation. The message says why and what to do; the warehouse is as it was."""


class WarehouseError(PadronError):
    """The warehouse cannot be opened or written."""


class LockedError(WarehouseError):
    """Another connection has the warehouse open. The same call may succeed later."""
