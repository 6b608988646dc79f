import argparse
from pathlib import Path
from typing import Any

from mpeweb.site import backup, commands


class Command(commands.Command):
    help = "Loads a backup into an empty installation, on either database."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        backup.restore(file)
        self.stdout.write(f"Restored {file}. `mpeweb check_reports` checks every report in it.")
