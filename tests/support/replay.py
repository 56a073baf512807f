"""A server on the loopback address that gives prepared replies at INE's paths."""

import threading
import time
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

SILENCE, CUT_SHORT = "silence", "cut short"


def csv_path(table):
    return f"/jaxiT3/files/t/es/csv_bdsc/{table}.csv?nocab=1"


def json_path(table):
    return f"/wstempus/js/ES/DATOS_TABLA/{table}?tip=AM"


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        replies = self.server.replies.get(self.path, [404])
        reply = replies.pop(0) if len(replies) > 1 else replies[0]
        if reply == SILENCE:
            time.sleep(1)
            return
        body = reply if isinstance(reply, bytes) else b"year," * (reply == CUT_SHORT)
        with suppress(OSError):
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Content-Length", str(len(body) + 100 * (reply == CUT_SHORT)))
            self.end_headers()
            self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def replay_server():
    """Its `replies` are lists by path, of bodies or statuses; the last of each is repeated."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.replies, server.requests, server.url = {}, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
