"""Shares work out among the processor's cores, and gives the results in order.

Each worker takes every n-th part and sends its results down a pipe of its own. A full pipe makes it wait for a slow
reader, and a broken one ends it, so none outlives the command, however that ends.
"""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, suppress
from typing import Any, TypeVar

P = TypeVar("P")
R = TypeVar("R")
Pipe = Any  # its class differs by platform


def usable_cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else os.cpu_count() or 1


def forks() -> bool:
    """Whether a worker begins as a copy of this process, rather than by starting the program anew."""
    return multiprocessing.get_start_method() == "fork"


def spread(work: Callable[[P], R], parts: Sequence[P], processes: int) -> Generator[R, None, None]:
    """`work`, which must survive pickling, done on each part. Closing the generator ends the workers.

    This process takes a share too, and that of any worker that fails, so that an error is raised here.
    Forked workers start after the first part, and so inherit whatever `work` builds on first use.
    """
    if parts and forks():
        yield work(parts[0])
        parts = parts[1:]
    with ExitStack() as stack:
        pipes = [None, *(_start(work, parts[n::processes], stack) for n in range(1, processes))]
        for index, part in enumerate(parts):
            sent: list[R] = []
            if pipe := pipes[index % processes]:
                with suppress(EOFError, OSError):
                    sent.append(pipe.recv())
            yield sent[0] if sent else work(part)


def _start(work: Callable[[P], R], parts: Sequence[P], stack: ExitStack) -> Pipe | None:
    """The pipe from a new worker, or None if the system allows no further process."""
    try:
        receiver, sender = multiprocessing.Pipe(duplex=False)
        stack.enter_context(receiver)
        worker = multiprocessing.Process(target=_serve, args=(work, parts, receiver, sender), daemon=True)
        with sender:
            worker.start()
    except OSError:
        return None
    stack.callback(worker.join)
    stack.callback(worker.terminate)
    return receiver


def _serve(work: Callable[[P], R], parts: Sequence[P], receiver: Pipe, sender: Pipe) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the command ends its workers itself
    receiver.close()  # this copy would keep the pipe from breaking
    with suppress(Exception):
        for part in parts:
            sender.send(work(part))
