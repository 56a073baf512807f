"""The code of earlier releases, taken from the project's history."""

import subprocess
import sys
import zipfile
from pathlib import Path

RELEASES = {2: "8b2139f"}
"""The commit of each format that was released."""

# An editable install would serve the present code, so its finder is taken out first.
_START = """
import sys
sys.meta_path[:] = [finder for finder in sys.meta_path if "editable" not in finder.__module__]
sys.path.insert(0, {folder!r})
from padron import pipeline
assert pipeline.__file__.startswith({folder!r})
"""


def python_of(version, folder, script):
    """The command that runs a script with that release's `pipeline`. None if this copy lacks its git history."""
    archive, folder = Path(folder) / "release.zip", Path(folder) / "release"
    command = ["git", "-C", Path(__file__).parents[2], "archive", "-o", archive, RELEASES[version]]
    if subprocess.run(command, capture_output=True, check=False).returncode:
        return None
    with zipfile.ZipFile(archive) as files:
        files.extractall(folder / "padron")
    return sys.executable, "-c", _START.format(folder=str(folder)) + script
