"""Starting Snakemake and its local jobs as forks, or copies, of this process.

A new Python takes a second or two to import scipy and pandas, which is longer than most steps
compute. A fork has them already. Snakemake has threads, and so cannot safely fork its jobs itself:
each job's command (`relay.py`) asks this process to.
"""

import atexit
import ctypes
import gc
import json
import os
import runpy
import signal
import socket
import struct
import sys
import time
import uuid
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from multiprocessing import get_context
from multiprocessing.connection import wait
from multiprocessing.process import BaseProcess

_PR_SET_PDEATHSIG = 1


def fork(work: Callable[[], object], streams: Sequence[int]) -> BaseProcess:
    """Start `work` as a program of its own, with these two streams for its output and errors."""

    def child() -> None:
        # Killing `rrgmatch run` must leave nothing running unseen.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        gc.freeze()  # collecting what it inherited would take time, and copy the memory
        signal.signal(signal.SIGINT, signal.default_int_handler)
        if callable(signal.getsignal(signal.SIGHUP)):
            signal.signal(signal.SIGHUP, signal.SIG_DFL)
        sys.stdout, sys.stderr = (
            os.fdopen(os.dup2(stream, own), "w", 1, errors="backslashreplace", closefd=False)
            for own, stream in enumerate(streams, 1)
        )
        atexit._clear()  # at its exit, a program runs its own handlers and not its parent's
        try:
            work()
        finally:
            atexit._run_exitfuncs()
            atexit._clear()

    process = get_context("fork").Process(target=child)
    process.start()
    return process


class JobServer:
    """Forks a job for each `relay.py` that connects, and tells it the job's exit status."""

    def __init__(self) -> None:
        self.address = f"rrgmatch-{uuid.uuid4().hex}"
        self._listener = socket.socket(socket.AF_UNIX)
        self._listener.bind("\0" + self.address)
        self._listener.listen()
        os.register_at_fork(after_in_child=self._listener.close)  # or a relay could hang on it
        self._jobs: dict[socket.socket, BaseProcess] = {}

    def serve(self, seconds: float, until: BaseProcess) -> None:
        """Serve for this long, or until a process has ended."""
        end = time.monotonic() + seconds
        while until.is_alive() and (left := end - time.monotonic()) > 0:
            endings = [process.sentinel for process in (until, *self._jobs.values())]
            ready = wait([self._listener, *self._jobs, *endings], left)
            for relay, job in list(self._jobs.items()):
                if relay in ready or job.sentinel in ready or not job.is_alive():
                    self._finish(relay, cancel=relay in ready)  # a relay is ready if it died
            if self._listener in ready:
                self._accept()

    def close(self) -> None:
        """End the jobs that are left, and take no more."""
        self._listener.close()
        for relay in list(self._jobs):
            self._finish(relay, cancel=True)

    def _accept(self) -> None:
        relay, streams = self._listener.accept()[0], list[int]()
        try:
            peer = relay.getsockopt(socket.SOL_SOCKET, socket.SO_PEERCRED, struct.calcsize("iII"))
            if struct.unpack("iII", peer)[1] != os.geteuid():
                raise PermissionError("only the run's own user may start a job")
            streams = socket.recv_fds(relay, 1, 2)[1]
            with relay.makefile("rb") as lines:
                request = json.loads(lines.readline())
            self._jobs[relay] = fork(partial(_run_module, *request), streams)
        except (OSError, ValueError) as error:  # such as a relay that was killed as it asked
            with relay, suppress(OSError, IndexError):
                os.write(streams[1], f"The job could not start: {error}\n".encode())
        finally:
            for stream in streams:
                os.close(stream)

    def _finish(self, relay: socket.socket, *, cancel: bool) -> None:
        job = self._jobs.pop(relay)
        if cancel and job.pid and job.is_alive():
            os.kill(job.pid, signal.SIGINT)
        job.join()
        with relay, suppress(OSError):
            relay.sendall(str(job.exitcode).encode())
        job.close()


def _run_module(words: list[str], folder: str, variables: dict[str, str]) -> None:
    os.chdir(folder)
    os.environ.clear()
    os.environ.update(variables)
    sys.argv = words
    sys.modules.pop(words[0], None)  # runpy warns of a module that is imported already
    runpy.run_module(words[0], run_name="__main__")
