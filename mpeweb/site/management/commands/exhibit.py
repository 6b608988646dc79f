import argparse
from pathlib import Path
from typing import Any

from mpeweb import exposure
from mpeweb.accounts.models import Lab, Paper
from mpeweb.reports import pdf
from mpeweb.reports.exhibit.content import Exhibit, Particulars
from mpeweb.reports.snapshot import Revision, freeze
from mpeweb.site import commands, installation


class Command(commands.Command):
    help = "Renders a file as an unsigned PDF that is marked as a draft."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE")
        parser.add_argument("-o", "--output", type=Path, required=True, metavar="OUT.pdf")
        parser.add_argument("--form", choices=["full", "short"], default="full")
        parser.add_argument("--paper", choices=Paper.values, help="the lab's own by default")
        commands.add_evaluation_options(parser)

    def handle(self, *args: Any, file: str, output: Path, form: str, paper: str | None, **options: Any) -> None:
        rulebook = installation.rulebook()
        try:
            result = rulebook.evaluate(commands.read_file(self, file, options).model_copy(update={"printed": ()}))
        except exposure.InputError as error:
            raise exposure.InputError(f"{file}: {error}") from None
        lab = (Lab.objects.first() if installation.exists() else None) or Lab()
        pdf.check_libraries()
        snapshot = freeze(result, rulebook.bands, lab, form, paper or lab.paper, Revision())
        output.write_bytes(pdf.render_exhibit(Exhibit(snapshot, Particulars())).pdf)
        self.stdout.write(f"Wrote {output}. Verdict: {result.verdict.label}.")
