"""A PostgreSQL server of the tests' own, on the loopback address."""

import os
import shutil
import socket
import subprocess
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

PASSWORD = "s3cr3t-w0rd"
_initdb = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
PROGRAMS = _initdb and Path(_initdb).resolve().parent


@contextmanager
def running_server():
    """Yields its URL, with the password and no database."""
    with TemporaryDirectory() as folder, socket.socket() as probe:
        owner = {"user": "postgres"} if hasattr(os, "geteuid") and os.geteuid() == 0 else {}  # It refuses root.
        if owner:
            shutil.chown(folder, "postgres")

        def run(program, *arguments):
            command = [PROGRAMS / program, "-D", f"{folder}/data", *arguments]
            subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL, **owner)

        Path(folder, "password").write_text(PASSWORD)
        Path(folder, "password").chmod(0o644)
        run("initdb", "-U", "office", "-A", "password", "--pwfile=password", "-E", "UTF8", "--no-locale", "--no-sync")
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
        probe.close()
        options = f"-p {port} -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c fsync=off"
        run("pg_ctl", "start", "-w", "-l", "log", "-o", options)
        try:
            yield f"postgresql://office:{PASSWORD}@127.0.0.1:{port}"
        finally:
            run("pg_ctl", "stop", "-m", "immediate")
