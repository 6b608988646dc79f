"""The compose file's own commands and health checks, run as plain processes."""

import email
import logging
import secrets
import socketserver
import subprocess
import sys
import threading

import yaml

from mpeweb.web.logs import Formatter
from tests.installations import ROOT, Visitor, wait_for

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
PROXIED = {
    "Host": "mpe.example",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-For": "192.0.2.1",
    "Origin": "https://mpe.example",
}


def behind_a_proxy(installation):
    installation.env |= {"MPEWEB_BASE_URL": "https://mpe.example", "MPEWEB_SECRET_KEY": secrets.token_urlsafe(48)}


def test_check_deploy_is_clean_behind_a_tls_proxy(empty):
    behind_a_proxy(empty)
    assert "no issues (0 silenced)" in empty.run("check", "--deploy", "--fail-level", "WARNING")


def test_web_and_worker_started_together_on_an_empty_database_become_healthy(empty):
    behind_a_proxy(empty)
    local = {"0.0.0.0": "127.0.0.1", "8000": str(empty.port), "/tmp/worker-alive": str(empty.folder / "alive")}

    def here(words):
        for theirs, ours in local.items():
            words = [word.replace(theirs, ours) for word in words]
        return words

    for name in ("web", "worker"):
        if empty.server_url:
            # With PostgreSQL, the processes share no folder.
            empty.env = {**empty.env, "MPEWEB_DATA_DIR": str(empty.folder / name)}
        empty.start(*here(SERVICES[name]["command"][1:]))
    for name in ("web", "worker"):
        check = [sys.executable, *here(SERVICES[name]["healthcheck"]["test"][2:])]
        wait_for(lambda check=check: subprocess.run(check, capture_output=True).returncode == 0)

    link = empty.setup_link()
    assert link.startswith("https://mpe.example/setup/")
    with Visitor(empty.port, headers=PROXIED) as proxied, Visitor(empty.port, headers={"Host": "mpe.example"}) as plain:
        page = proxied.get(link.removeprefix("https://mpe.example"))
        assert (
            page.status == 200 and "Secure" in page.headers["Set-Cookie"] and page.headers["Strict-Transport-Security"]
        )
        assert plain.get("/").headers["Location"] == "https://mpe.example/"


def test_the_worker_delivers_mail_to_the_server_that_is_set(demo):
    received = []

    class Smtp(socketserver.StreamRequestHandler):
        def handle(self):
            self.wfile.write(b"220 test\r\n")
            while (line := self.rfile.readline().upper()) and not line.startswith(b"QUIT"):
                if line.startswith(b"DATA"):
                    self.wfile.write(b"354 go on\r\n")
                    received.append(email.message_from_bytes(b"".join(iter(self.rfile.readline, b".\r\n"))))
                self.wfile.write(b"250 ok\r\n")
            self.wfile.write(b"221 bye\r\n")

    with socketserver.TCPServer(("127.0.0.1", 0), Smtp) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        port = str(server.server_address[1])
        demo.env |= {"MPEWEB_EMAIL_HOST": "127.0.0.1", "MPEWEB_EMAIL_PORT": port, "MPEWEB_EMAIL_SECURITY": "none"}
        demo.serve()
        with demo.signed_in(*demo.logins["admin"]) as admin:
            admin.post("/lab/people/invite/", name="New", email="new@lab.example", role="reviewer")
        wait_for(lambda: received)
        server.shutdown()
    assert received[0]["To"] == "new@lab.example" and "/password/reset/key/" in received[0].get_payload()
    assert "/password/reset/key/" not in demo.log.read_text()


def test_log_lines_leave_out_the_secrets_in_addresses():
    record = logging.makeLogRecord({"msg": "Gone: /setup/abc123/ /account/password/reset/key/1-ab-cd/ /verify/x_Y-z/"})
    assert Formatter().format(record) == "Gone: /setup/…/ /account/password/reset/key/…/ /verify/…/"
