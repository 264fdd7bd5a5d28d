"""A progress bar for long runs, on a terminal only."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

DELAY_SECONDS = 0.7


@contextmanager
def progress(label: str, total: int) -> Iterator[Callable[[int], object]]:
    """Yields a function that advances the bar."""
    # Inside Excel there is no standard error at all.
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda _: None
        return
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% {bar} {remaining} left"
    with tqdm(desc=label, total=total, delay=DELAY_SECONDS, leave=False, bar_format=layout) as bar:
        yield bar.update
