"""Lets a long calculation say how far it is, to whoever listens."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from contextvars import ContextVar

Display = Callable[[str, int], AbstractContextManager[Callable[[int], object]]]
"""From a title and a total, a function that advances by a count."""

_DISPLAY: ContextVar[Display | None] = ContextVar("display", default=None)


@contextmanager
def shown_by(display: Display | None) -> Iterator[None]:
    token = _DISPLAY.set(display)
    try:
        yield
    finally:
        _DISPLAY.reset(token)


class Progress(ExitStack):
    """Only the outermost is shown."""

    def __init__(self, title: str, total: int) -> None:
        super().__init__()
        display = _DISPLAY.get()
        self._bar = self.enter_context(display(title, total)) if display else None
        self.enter_context(shown_by(None))

    def advance(self, count: int = 1) -> None:
        if self._bar is not None:
            self._bar(count)
