import argparse
import json
import sys
from typing import Any

from mpeweb import exposure
from mpeweb.catalog import audits
from mpeweb.site import commands, installation


class Command(commands.Command):
    help = (
        "Checks printed figures against their own inputs. "
        "Exits 0 if all agree, 1 if one does not or the verdict changes, and 2 on bad input."
    )

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
        commands.add_evaluation_options(parser)

    def handle(self, *args: Any, files: list[str], **options: Any) -> None:
        editions, status = installation.rulebook().editions, 0
        for name in files:
            try:
                audit = audits.audit(commands.read_file(self, name, options, to_audit=True), editions)
            except exposure.InputError as error:
                status = commands.BAD_INPUT
                commands.report_error(self, name, error, as_json=options["json"])
                continue
            status = max(status, int(bool(audit.wrong) or audit.verdict_changes))
            if options["json"]:
                self.stdout.write(json.dumps(exposure.audit_document(audit)))
                continue
            self.stdout.write(
                f"{name}: {len(audit.wrong)} of {len(audit.values)} printed figures disagree. {audit.verdict_sentence}"
            )
            for value in audit.wrong:
                place = ", ".join(filter(None, (value.rule_title, value.printed.radio, value.printed.mode)))
                figure = f"{value.label} printed {value.printed.value}, recomputed {value.recomputed_text} {value.unit}"
                self.stdout.write(
                    f"  {place}: {figure.strip()}. {value.cause or value.note or 'No usual slip explains it.'}"
                )
        if status:
            sys.exit(status)
