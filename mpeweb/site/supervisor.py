"""Keeps child processes running until this one is told to stop."""

import ctypes
import logging
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Mapping, Sequence

logger = logging.getLogger(__name__)

STOP_SECONDS = 8
_PR_SET_PDEATHSIG = 1


def _end_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGTERM)


def supervise(commands: Mapping[str, Sequence[str]], shared_fd: int) -> None:
    def start(name: str) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            commands[name], pass_fds=([shared_fd] if name == "web" else []), preexec_fn=_end_with_parent
        )

    stopping = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda *_: stopping.set())
    children = {name: start(name) for name in commands}
    while not stopping.wait(1):
        for name, child in children.items():
            if child.poll() is not None:
                logger.warning("The %s process ended with status %s; starting it again", name, child.returncode)
                children[name] = start(name)
    deadline = time.monotonic() + STOP_SECONDS
    for child in children.values():
        child.terminate()
    for child in children.values():
        try:
            child.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            child.kill()
