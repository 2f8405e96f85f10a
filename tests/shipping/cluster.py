"""Real daemons behind real HAProxy with the shipped configuration, all on loopback."""

import contextlib
import shutil
import signal
import socket
import socketserver
import struct
import subprocess
import threading

from daemon import ROOT, Daemon, clean_environment
from harness import wait_until
from loopback import TokenLink, free_port

TOKEN = "a-secret-for-all-shards"
HAPROXY = shutil.which("haproxy") or "/usr/sbin/haproxy"
SHARDS = (1, 2, 3)


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.configuration = shutil.copy(ROOT / "docker/proxy/haproxy.cfg", folder / "haproxy.cfg")
        self.pins = shutil.copy(ROOT / "docker/proxy/pins.map", folder / "pins.map")
        self.log = folder / "proxy.log"
        self.daemons = {}
        self.proxy = None

    def start_daemon(self, shard):
        """On the port and the database that it had, if it ran before."""
        port = self.daemons[shard].port if shard in self.daemons else 0
        flags = ["--listen", f"127.0.0.1:{port}", "--threads", "1"]
        self.daemons[shard] = Daemon(*flags, db=self.folder / f"{shard}.db", env={"AMBLE_TOKENS": TOKEN})

    def start_proxy(self, **variables):
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        settings = {f"SHARD_{shard}": f"127.0.0.1:{daemon.port}" for shard, daemon in self.daemons.items()}
        settings |= {"PROXY_LISTEN": f"127.0.0.1:{self.port}", "PROXY_PINS": str(self.pins)} | variables
        command = [HAPROXY, "-W", "-db", "-f", self.configuration]
        with self.log.open("ab") as log:
            self.proxy = subprocess.Popen(command, env=clean_environment(settings), stdout=log, stderr=log)
        for shard in self.daemons:
            self.wait_for_shard(shard)

    def stop_proxy(self):
        self.proxy.terminate()
        self.proxy.wait()

    def reload_proxy(self):
        self.proxy.send_signal(signal.SIGUSR2)

    def wait_for_shard(self, shard):
        def is_ready():
            assert self.proxy.poll() is None, self.log.read_text()
            try:
                return self.request("GET", f"/shards/{shard}/readyz").status == 200
            except ConnectionError:
                return False

        wait_until(is_ready, seconds=120)

    def link(self, shard=None):
        """To the proxy, or straight to a shard."""
        return TokenLink(self.daemons[shard].port if shard else self.port, TOKEN)

    def request(self, method, path, body=None):
        link = self.link()
        try:
            return link.request(method, path, body)
        finally:
            link.close()

    def worlds_on(self, shard):
        return {world["id"] for world in self.link(shard).get("/v1/worlds?limit=1000")["items"]}

    def close(self):
        if self.proxy:
            self.stop_proxy()
        for daemon in self.daemons.values():
            daemon.stop()
            daemon.folder.cleanup()


class LoopbackNames(socketserver.BaseRequestHandler):
    """Stands in for Docker's name server, and gives 127.0.0.1 for any name."""

    HEADER_SIZE = 12
    ANSWER_FLAGS = 0x8180
    QUESTIONS_NAME = 0xC00C

    def handle(self):
        query, channel = self.request
        question = query[self.HEADER_SIZE : query.index(0, self.HEADER_SIZE) + len(b"\0TTCC")]
        header = query[:2] + struct.pack("!5H", self.ANSWER_FLAGS, 1, 1, 0, 0)
        record = struct.pack("!3HIH", self.QUESTIONS_NAME, 1, 1, 60, 4) + socket.inet_aton("127.0.0.1")
        channel.sendto(header + question + record, self.client_address)


class ReusingServer(socketserver.TCPServer):
    allow_reuse_address = True


@contextlib.contextmanager
def serving(server):
    with server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
