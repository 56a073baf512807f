"""Timing a command against a floor, each as a whole process. Needs a system with `os.wait4`."""

import os
import shutil
import statistics
import subprocess
import sys
import sysconfig
import time

PADRON = shutil.which("padron", path=sysconfig.get_path("scripts"))


def measure(*command):
    """Seconds and peak gigabytes."""
    start = time.perf_counter()
    process = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"This failed; run it to see why: {' '.join(map(str, command))}")
    return time.perf_counter() - start, usage.ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)


def print_ratio(names, trials):
    """Each trial has a measure for each name. The ratio is of the last one's median time to each other's."""
    medians = {}
    for name, results in zip(names, zip(*trials, strict=True), strict=True):
        medians[name] = statistics.median(seconds for seconds, _ in results)
        print(f"{name:16}{medians[name]:6.2f} s{max(memory for _, memory in results):7.2f} GB")
    for name in names[:-1]:
        print(f"{medians[names[-1]] / medians[name]:.2f} times the {name}")
