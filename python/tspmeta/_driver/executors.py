"""What `executor=` accepts: a `concurrent.futures` executor, a Dask client or its address."""

from contextlib import ExitStack
from typing import Any

from tspmeta._system.errors import InputError
from tspmeta._system.extras import require


def check_executor(executor: object) -> None:
    """Refuse what can run no tasks."""
    if not (isinstance(executor, str | None) or hasattr(executor, "submit")):
        raise InputError(
            f"executor must be an Executor or a scheduler's address, not {executor!r}."
        )


def dask_client_of(executor: object) -> Any:
    """Return the Dask client that this is or that stands behind it, or None."""
    client = getattr(executor, "_client", executor)
    is_dask = any(kind.__module__ == "distributed.client" for kind in type(client).__mro__)
    return client if is_dask else None


def connect(address: str, stack: ExitStack) -> Any:
    """Return a client of the scheduler, which `stack` will close."""
    distributed = require("distributed", extra="dask")
    try:
        return stack.enter_context(distributed.Client(address, set_as_default=False))
    except (OSError, ValueError) as error:
        raise InputError(f"No Dask scheduler answers at {address!r}: {error}.") from error
