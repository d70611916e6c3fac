"""The exceptions that users may want to catch."""


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the cause and the place."""


class NoRouteError(RuntimeError):
    """No route avoids the missing edges. The message says if none exists or none was found."""
