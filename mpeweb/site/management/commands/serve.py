import argparse
import os
import socket
import sys
from typing import Any

from django.conf import settings
from django.db import connection

from mpeweb import paths
from mpeweb.accounts.models import Lab
from mpeweb.site import commands, installation, supervisor
from mpeweb.web.errors import Refused

LOOPBACK = ("127.0.0.1", "localhost", "::1")


class Command(commands.Command):
    help = "Prepares the data folder and the database, then runs the web server and the worker."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)
        parser.add_argument("--host", default=LOOPBACK[0], help="the address to listen on")
        parser.add_argument("--processes", type=int, default=max(2, min(os.cpu_count() or 2, 4)), help="web processes")
        parser.add_argument("--no-worker", action="store_true", help="where `mpeweb worker` runs elsewhere")

    def handle(self, *args: Any, host: str, port: int, processes: int, no_worker: bool, **options: Any) -> None:
        if host not in LOOPBACK and not settings.BASE_URL:
            raise Refused("To serve other machines, set MPEWEB_BASE_URL to the address that people will use.")
        if processes < 1:
            raise Refused("--processes must be at least 1.")
        try:
            listener = socket.create_server(
                (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=512
            )
        except (OSError, OverflowError) as error:
            raise Refused(f"Cannot listen on {host}, port {port}: {error}. Choose another with --port.") from None
        installation.prepare()
        address = settings.BASE_URL or f"http://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}"
        where = "PostgreSQL" if connection.vendor == "postgresql" else paths.data_dir()
        self.stdout.write(f"mpeweb is at {address}/ with its data in {where}. Ctrl+C stops it.")
        if not Lab.objects.exists():
            self.stdout.write(
                f"\nSet up your lab at this one-time link:\n\n    {address}{installation.setup_path()}\n\n"
            )
        connection.close()

        web = [
            sys.executable,
            "-m",
            "gunicorn",
            "mpeweb.wsgi",
            f"--bind=fd://{listener.fileno()}",
            f"--workers={processes}",
        ]
        web += ["--threads=4", "--preload", "--no-control-socket", "--graceful-timeout=5", "--log-level=warning"]
        worker = {} if no_worker else {"worker": [sys.executable, "-m", "mpeweb", "worker"]}
        # From a checkout that is not installed, the children must find the package too.
        os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [os.environ.get("PYTHONPATH"), str(paths.IMPORT_ROOT)]))
        supervisor.supervise({"web": web, **worker}, listener.fileno())
