#!/usr/bin/env python3
"""Check the command line against a Trino of `start_trino.sh`: check_server.py PLUMBLINE FOLDER PORT

FOLDER and PORT are those that the server was started with. The last check kills its worker. Needs openssl.
"""

import base64
import csv
import gzip
import json
import os
import signal
import ssl
import subprocess
import sys
import tempfile
import threading
import time
import urllib.request
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from server_memory import create_events
from trino_client import NO_PROXY, execute

SAMPLE = Path(__file__).parent.parent / "assets/invoices.csv.gz"
USER = "checker"
PASSWORD = "pa55 wörd"
ROWS_PER_INSERT = 4000


def run(binary: str, *arguments: str | Path, **variables: str) -> subprocess.CompletedProcess[str]:
    command = [binary, *arguments]
    environment = os.environ | variables
    return subprocess.run(command, capture_output=True, text=True, input="", env=environment, check=False)


def expect(holds: bool, claim: str, evidence: object = "") -> None:
    if not holds:
        sys.exit(f"FAILED: {claim}\n{evidence}")
    print(f"ok: {claim}")


def upload_sample(port: int, copy: Path) -> None:
    """Every column is text. The copy has its rows by activity, which is how a server orders ties."""
    with gzip.open(SAMPLE, "rt", newline="") as text:
        header, *rows = csv.reader(text)
    with copy.open("w", newline="") as out:
        csv.writer(out).writerows([header, *sorted(rows, key=lambda row: row[1])])
    columns = ", ".join(f'"{name}" varchar' for name in header)
    execute(port, "DROP TABLE IF EXISTS memory.default.invoices")
    execute(port, f"CREATE TABLE memory.default.invoices ({columns})")
    cells = ", ".join(f"cells[{index + 1}]" for index in range(len(header)))
    for first in range(0, len(rows), ROWS_PER_INSERT):
        literal = json.dumps(rows[first : first + ROWS_PER_INSERT]).replace("'", "''")
        values = f"UNNEST(CAST(json_parse('{literal}') AS array(array(varchar)))) AS items(cells)"
        execute(port, f"INSERT INTO memory.default.invoices SELECT {cells} FROM {values}")


def check_results(binary: str, address: str, copy: Path) -> None:
    filters = ["--with", "Receive reminder", "--since", "2024-01-01"]
    on_server, in_file = (run(binary, "stats", log, "--json", *filters) for log in [address, copy])
    expect(on_server.returncode == 0, "the sample opens with guessed columns", on_server.stderr)
    ours, theirs = json.loads(on_server.stdout), json.loads(in_file.stdout)
    keys = ["cases", "events", "activities", "edges", "variants"]
    expect(ours["cases"] > 0 and all(ours[key] == theirs[key] for key in keys), "stats are those of the file")

    output = copy.with_name("out.csv")
    tables = []
    for log in [address, copy]:
        run(binary, "export", log, "--table", "cases", "-o", output, *filters).check_returncode()
        tables.append(sorted(output.read_text().splitlines()))
    expect(tables[0] == tables[1], "the table of cases is that of the file")

    run(binary, "export", address, "-o", output, *filters).check_returncode()
    brought = json.loads(run(binary, "stats", output, "--json").stdout)
    expect(brought["edges"] == theirs["edges"], "the exported cases have the same paths")

    refusal = run(binary, "timeline", address, "--variant", "1", "-o", copy.with_name("out.svg"))
    expect(refusal.returncode == 1 and "needs the cases" in refusal.stderr, "a timeline says what it needs", refusal)


def start_gateway(port: int, folder: Path) -> int:
    """Serves the coordinator over HTTPS to those who know the password, and returns its own port."""
    new_key = ["req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "2"]
    authority = ["-subj", "/CN=Company", "-keyout", "ca.key", "-out", "ca.pem"]
    own = ["-subj", "/CN=gateway", "-keyout", "own.key", "-out", "own.pem", "-CA", "ca.pem", "-CAkey", "ca.key"]
    own += ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
    for arguments in [authority, own]:
        subprocess.run(["openssl", *new_key, *arguments], cwd=folder, capture_output=True, check=True)
    credentials = "Basic " + base64.b64encode(f"{USER}:{PASSWORD}".encode()).decode()
    coordinator = f"http://127.0.0.1:{port}"

    class Gateway(BaseHTTPRequestHandler):
        def forward(self) -> None:
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            page = b""
            if self.headers["Authorization"] == credentials:
                headers = {name: value for name, value in self.headers.items() if name.lower().startswith("x-trino")}
                headers["X-Trino-User"] = USER
                request = urllib.request.Request(coordinator + self.path, body or None, headers, method=self.command)
                with NO_PROXY.open(request) as response:
                    page = response.read().replace(coordinator.encode(), f"https://{self.headers['Host']}".encode())
            self.send_response(200 if page else 401)
            self.send_header("Content-Length", str(len(page)))
            self.end_headers()
            self.wfile.write(page)

        do_GET = do_POST = forward

        def log_message(self, *_: object) -> None:
            pass

    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(folder / "own.pem", folder / "own.key")
    gateway = ThreadingHTTPServer(("127.0.0.1", 0), Gateway)
    gateway.socket = context.wrap_socket(gateway.socket, server_side=True)
    threading.Thread(target=gateway.serve_forever, daemon=True).start()
    return gateway.server_port


def check_https(binary: str, port: int, folder: Path) -> None:
    address = f"trino://{USER}@127.0.0.1:{start_gateway(port, folder)}/memory/default/invoices"
    authority = str(folder / "ca.pem")
    for password, trusted, message in [
        (PASSWORD, "", "is not trusted"),
        ("", authority, "asks for a password"),
        ("wrong", authority, "has refused this user or password"),
    ]:
        result = run(binary, "stats", address, PLUMBLINE_TRINO_PASSWORD=password, PLUMBLINE_TRINO_CA=trusted)
        expect(result.returncode == 1 and message in result.stderr, f"HTTPS: the server {message}", result)
    result = run(binary, "stats", address, PLUMBLINE_TRINO_PASSWORD=PASSWORD, PLUMBLINE_TRINO_CA=authority)
    is_hidden = PASSWORD not in result.stdout + result.stderr
    expect(result.returncode == 0 and is_hidden, "HTTPS works with the company's authority", result)


def check_estimates(binary: str, address: str, output: Path) -> None:
    for filters, is_estimated in [([], True), (["--until", "2020-01-03"], False)]:
        run(binary, "map", address, "--metric", "median", "-o", output, *filters).check_returncode()
        claim = "medians of over a million events are marked" if is_estimated else "those of fewer are exact"
        expect(("≈" in output.read_text()) == is_estimated, claim)
        output.unlink()


def check_lost_worker(binary: str, address: str, port: int, worker: int, output: Path) -> None:
    command = subprocess.Popen([binary, "map", address, "-o", output], stderr=subprocess.PIPE, text=True)
    busy_tasks = f"""
        SELECT count(*) FROM system.runtime.tasks JOIN system.runtime.queries AS queries USING (query_id)
        WHERE node_id = 'worker' AND tasks.state = 'RUNNING' AND queries.user = '{USER}' AND query LIKE '%array_agg%'
    """
    while command.poll() is None and execute(port, busy_tasks) == [[0]]:
        time.sleep(0.1)
    os.kill(worker, signal.SIGKILL)
    message = command.communicate(timeout=300)[1]
    is_clear = command.returncode == 1 and "a worker of the cluster does not answer" in message
    expect(is_clear and not output.exists(), "a worker that dies in a query gives a clear message", message)
    print(message)


def main(binary: str, server_folder: Path, port: int, scratch: Path) -> None:
    copy = scratch / "invoices.csv"
    upload_sample(port, copy)
    check_results(binary, f"trino+http://{USER}@127.0.0.1:{port}/memory/default/invoices", copy)
    check_https(binary, port, scratch)
    verbs = execute(port, f"SELECT DISTINCT substr(query, 1, 7) FROM system.runtime.queries WHERE user = '{USER}'")
    expect(verbs == [["SELECT "]], "the server has seen nothing but SELECT", verbs)
    create_events(port, "many", 1_200_000)
    many = f"trino+http://{USER}@127.0.0.1:{port}/memory/default/many"
    check_estimates(binary, many, scratch / "map.svg")
    check_lost_worker(binary, many, port, int((server_folder / "worker.pid").read_text()), scratch / "map.svg")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        main(sys.argv[1], Path(sys.argv[2]), int(sys.argv[3]), Path(folder))
