"""With TREECOVER_TRACEBACK=1, an error of ours or of a plug-in comes with its traceback."""

import os
import traceback


def wants_tracebacks() -> bool:
    return os.environ.get("TREECOVER_TRACEBACK", "") not in ("", "0")


def full_traceback(error: BaseException) -> str:
    """The traceback, after those of the errors that this one rewords, even `from None`."""
    earlier: BaseException | None = error
    while earlier is not None:
        earlier.__suppress_context__ = False
        earlier = earlier.__context__
    return "".join(traceback.format_exception(error))
