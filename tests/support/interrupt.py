"""Run a command many times, and kill it or let its writes fail: `python interrupt.py PLAN`.

The plan is JSON with a list of trials. Each is a fork of this process, which has imported the product already.
"""

import json
import os
import resource
import signal
import sys
import time
from pathlib import Path

os.environ["OPENBLAS_NUM_THREADS"] = "1"

from padron import pipeline
from padron.pipeline.estimation import command  # noqa: F401
from padron.pipeline.reading.tabulation import steps  # noqa: F401

FUNCTIONS = {name: getattr(pipeline, name) for name in ("load", "estimate", "publish")}


def written(db):
    """Changes when the first byte of a transaction reaches the disk."""
    return [(path.name, path.stat().st_size) for path in map(Path, (db, f"{db}.wal")) if path.exists()]


def attempt(function, arguments, db, seconds=None, after_first_write=False, max_bytes=None):
    """The exit status, which is 1 for the product's own error, and the time taken."""
    before, start = written(db), time.perf_counter()
    if not (pid := os.fork()):
        if max_bytes is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (max_bytes, max_bytes))
        status = 2
        try:
            FUNCTIONS[function](*arguments, db=db)
            status = 0
        except pipeline.PadronError:
            status = 1
        finally:
            os._exit(status)
    if seconds is not None:
        while after_first_write and not os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT):
            try:
                if written(db) != before:
                    break
            except FileNotFoundError:
                break
        time.sleep(seconds)
        os.kill(pid, signal.SIGKILL)
    return os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]), time.perf_counter() - start


if __name__ == "__main__":
    print(json.dumps([attempt(**trial) for trial in json.loads(sys.argv[1])]))
