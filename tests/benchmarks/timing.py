"""Timing work against a baseline in the same run. Needs a system with `os.wait4`."""

import os
import shutil
import statistics
import subprocess
import sys
import sysconfig
import time
from dataclasses import dataclass

PADRON = shutil.which("padron", path=sysconfig.get_path("scripts"))
# A child's peak memory starts from its parent's, so each command is started by a fresh, small Python.
LAUNCHER = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e9 / 1024))
sys.exit(bool(status))
"""


@dataclass(frozen=True)
class Measure:
    seconds: float
    gigabytes: float | None = None


def measure(*command, **environment):
    """A whole process."""
    launch = [sys.executable, "-c", LAUNCHER, *map(str, command)]
    done = subprocess.run(launch, capture_output=True, text=True, env=os.environ | environment, check=False)
    if done.returncode:
        sys.exit(f"This failed: {' '.join(map(str, command))}\n{done.stderr}")
    return Measure(*map(float, done.stdout.split()))


def timed(work):
    """A function, in this process."""
    start = time.perf_counter()
    work()
    return Measure(time.perf_counter() - start)


@dataclass(frozen=True)
class Result:
    """Median times, and the work's highest peak of memory."""

    work: str
    baseline: str
    floor: float
    own: Measure
    target: float | None = None
    memory_target: float | None = None

    @classmethod
    def of(cls, work, baseline, trials, target=None, memory_target=None):
        """Each trial is the baseline's measure and then the work's."""
        floor, own = (statistics.median(each.seconds for each in side) for side in zip(*trials, strict=True))
        memory = max(each.gigabytes or 0 for _, each in trials) or None
        return cls(work, baseline, floor, Measure(own, memory), target, memory_target)

    def __str__(self):
        ratio, memory = self.own.seconds / self.floor, self.own.gigabytes

        def against(figure, target):
            return "" if target is None else f" (target {target:g}{', MISSED' * (figure > target)})"

        text = f"{self.work}: {self.own.seconds:.3g} s\n    {ratio:.2f} times {self.baseline}, {self.floor:.3g} s"
        text += against(ratio, self.target)
        return text + (f"\n    {memory:.2f} GB{against(memory, self.memory_target)}" if memory else "")
