"""A progress bar for any call that turns out to be long.

A public function carries `shows_progress`, which only notes that the call has begun. A background
thread looks at the calls a few times a second, and draws a bar for one that has lasted `DELAY`.
The call itself never draws, so the bar moves while the C++ core is at work too.

The core counts the steps of its outermost loop (cpp/runtime/progress.hpp). A call with several
such loops wraps each in `step`, to say what share of the whole it is.
"""

import contextvars
import functools
import os
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Never, ParamSpec, TextIO, TypeVar

from rrgmatch import _core

if TYPE_CHECKING:
    from tqdm import tqdm

DELAY = 2.0
"""Seconds before a bar appears."""

_TICK = 0.2

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


class _Call:
    """The outermost public call of one thread, and its bar."""

    def __init__(self, name: str) -> None:
        self.name, self.meter = name, _core.Meter.of_this_thread()
        self.context = contextvars.copy_context()  # tells a notebook which cell the bar belongs to
        self.began = self.counted_from = time.monotonic()
        self.stretch = (0.0, 1.0)
        """Where the present step begins, as a share of the call's work, and how long it is."""
        self.done = 0.0
        """Where the last finished step ended."""
        self.bar: tqdm[Never] | None = None

    def draw(self) -> None:
        """Show the share done and the time left or, while they are unknown, the time spent."""
        now, (start, length) = time.monotonic(), self.stretch
        steps_done, steps = self.meter.read()
        done = min(max(self.done, start + length * steps_done / steps if steps else 0.0), 1.0)
        if not (done or (length and steps)):  # the work that is counted has not begun
            self.counted_from = now
        if now - self.began < DELAY or not _is_screen(sys.stderr):
            return
        from tqdm import tqdm

        if self.bar is None:
            self.bar = tqdm(desc=self.name, total=1, leave=False, bar_format="{desc}")
        times = f"{tqdm.format_interval(now - self.began)} spent"
        if done:
            times += f", {tqdm.format_interval((now - self.counted_from) * (1 - done) / done)} left"
            layout = "{desc} {percentage:3.0f}%|{bar}| "
        else:
            layout = "{desc} " + "|/-\\"[int(now / _TICK) % 4] + " "
        self.bar.n, self.bar.bar_format = done, layout + times
        self.bar.refresh()


class _Watcher:
    """Keeps the calls under way, and draws their bars from a thread that ends when none is left."""

    def __init__(self) -> None:
        self.calls: dict[int, _Call] = {}
        self._lock = threading.Lock()
        self._awake = False
        self._asked: tuple[TextIO | None, bool] = (None, False)

    def has_screen(self) -> bool:
        """Whether a bar can be shown. Asking each time would slow the quickest solves."""
        if self._asked[0] is not sys.stderr:
            self._asked = (sys.stderr, _is_screen(sys.stderr))
        return self._asked[1]

    def begin(self, name: str) -> None:
        with self._lock:
            self.calls[threading.get_ident()] = _Call(name)
            asleep, self._awake = not self._awake, True
        if asleep:
            threading.Thread(target=self._watch, name="rrgmatch progress", daemon=True).start()

    def end(self) -> None:
        call = self.calls.pop(threading.get_ident(), None)
        with self._lock:  # waits for a bar that is being drawn
            if call is not None and call.bar is not None:
                call.bar.close()

    def _watch(self) -> None:
        while True:
            time.sleep(_TICK)
            with self._lock:
                if not self.calls:
                    self._awake = False
                    return
                for call in list(self.calls.values()):
                    call.context.run(call.draw)


_watcher = _Watcher()
os.register_at_fork(after_in_child=lambda: _Watcher.__init__(_watcher))


def shows_progress(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Give a function a bar under its name, unless its caller has one already."""

    @functools.wraps(function)
    def watched(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        if not _watcher.has_screen() or threading.get_ident() in _watcher.calls:
            return function(*args, **kwargs)
        try:
            _watcher.begin(function.__name__)
            return function(*args, **kwargs)
        finally:
            _watcher.end()

    return watched


@contextmanager
def step(share: float) -> Iterator[None]:
    """Count the block as the next `share` of the work of the step, or call, that it stands in.

    Work of unknown length, before the rest, has the share 0.
    """
    call = _watcher.calls.get(threading.get_ident())
    if call is None:
        yield
        return
    outer, start = call.stretch, call.done
    call.stretch = (start, share * outer[1])
    try:
        yield
    finally:
        call.done, call.stretch = start + share * outer[1], outer


def shares_of(times: Iterable[float]) -> list[float]:
    """Return each of the times over their sum, for `step`."""
    times = list(times)
    total = sum(times)
    return [one / total for one in times]


def _is_screen(stream: TextIO) -> bool:
    """Whether the stream goes to a terminal or a notebook, from a process that is not a worker."""
    workers = sys.modules.get("multiprocessing.process")
    if workers is not None and workers.parent_process() is not None:
        return False
    try:
        return type(stream).__module__.startswith("ipykernel") or stream.isatty()
    except (AttributeError, ValueError):  # there is no such stream, or it is closed
        return False
