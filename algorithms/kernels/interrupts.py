"""Keep Ctrl-C out of the compiler.

LLVM calls back into Python, and a `KeyboardInterrupt` raised there is printed and then lost, with
the machine code half made. So the signal waits for a place where an exception does no harm.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


class _Hold:
    """A signal handler that notes the signal, for the `usual` handler to have later."""

    def __init__(self, usual: Callable[[int, FrameType | None], object]) -> None:
        self.usual = usual
        self.is_pending = False

    def __call__(self, _signal: int, _frame: FrameType | None) -> None:
        self.is_pending = True

    def deliver(self) -> None:
        if self.is_pending:
            self.is_pending = False
            self.usual(signal.SIGINT, None)


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C until the block ends, or calls `deliver_interrupt`."""
    usual = signal.getsignal(signal.SIGINT)
    if not (_is_main_thread() and callable(usual)) or isinstance(usual, _Hold):
        yield
        return
    hold = _Hold(usual)
    signal.signal(signal.SIGINT, hold)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
        hold.deliver()


def deliver_interrupt() -> None:
    """Act on a Ctrl-C that is being held, which as a rule raises `KeyboardInterrupt`."""
    if _is_main_thread() and isinstance(hold := signal.getsignal(signal.SIGINT), _Hold):
        hold.deliver()


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
