import argparse
import json
import sys
from typing import Any

from mpeweb import exposure
from mpeweb.evaluations.summary import rule_verdict, separation, terms_of
from mpeweb.exposure import figures
from mpeweb.exposure.remedies import remedies
from mpeweb.exposure.results import ExemptionResult, LimitResult
from mpeweb.exposure.sources import Source
from mpeweb.site import commands, installation


class Command(commands.Command):
    help = "Evaluates evaluation files or tables. Exits 0 if all pass, 1 if one does not, and 2 on bad input."

    def add_arguments(self, parser: argparse.ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE")
        parser.add_argument("--json", action="store_true", help="print one line of JSON for each file")
        commands.add_evaluation_options(parser)

    def handle(self, *args: Any, files: list[str], **options: Any) -> None:
        rulebook, status = installation.rulebook(), 0
        for name in files:
            try:
                result = rulebook.evaluate(commands.read_file(self, name, options))
            except exposure.InputError as error:
                status = commands.BAD_INPUT
                commands.report_error(self, name, error, as_json=options["json"])
                continue
            status = max(status, int(result.verdict != exposure.Verdict.PASS))
            self.stdout.write(
                json.dumps(exposure.result_document(result)) if options["json"] else readable(name, result)
            )
        if status:
            sys.exit(status)


def readable(name: str, result: exposure.Result) -> str:
    lines = [f"{name}: {result.verdict.label.upper()} {separation(result)}"]
    for rule in result.rules:
        lines += ["", f"{rule.edition.title} ({rule.edition.edition}): {rule_verdict(rule)}"]
        lines.append(commands.text_table(_limit_rows(rule) if isinstance(rule, LimitResult) else _exemption_rows(rule)))
        for each in rule.sets:
            if len(terms := terms_of(each)) > 1:
                lines.append(
                    f"  {' + '.join(f'{term.radio} ({term.mode})' for term in terms)} = {figures.ratio(each.sum)}"
                )
        reach = (
            f"; it is 1 at {figures.up(rule.min_distance_cm)} cm"
            if isinstance(rule, LimitResult) and rule.min_distance_cm
            else ""
        )
        lines.append(f"  Worst sum {figures.ratio(rule.worst_sum)}{reach}")
    notes = [f"{finding.severity.capitalize()}: {finding.message}" for finding in result.findings]
    notes += [f"To pass: {sentence}" for sentence in advice.sentences()] if (advice := remedies(result)) else []
    notes += [advice.caveat()] if advice and advice.still_open else []
    return "\n".join([*lines, *([""] if notes else []), *notes, "", ""])


def _start(source: Source) -> list[str]:
    return [
        source.radio.name,
        source.mode.label,
        figures.band(source.mode.low_mhz, source.mode.top_mhz),
        f"{source.eirp_dbm:.2f}",
    ]


def _limit_rows(rule: LimitResult) -> list[list[str]]:
    own, unit = rule.edition.in_own_unit, rule.edition.unit_label
    rows = [["Radio", "Mode", "MHz", "EIRP dBm", f"S {unit}", "Limit", "Ratio", "Distance cm", "Largest dBi"]]
    for mode in rule.modes:
        density = own(mode.density_mw_cm2)
        pair = (
            figures.against(density, own(mode.limit.mw_cm2))
            if mode.limit
            else (figures.significant(density), figures.NOT_APPLICABLE)
        )
        rows.append(
            [
                *_start(mode.source),
                *pair,
                figures.ratio(mode.ratio),
                figures.up(mode.min_distance_cm),
                figures.down(mode.allowed_gain_dbi),
            ]
        )
    return rows


def _exemption_rows(rule: ExemptionResult) -> list[list[str]]:
    rows = [["Radio", "Mode", "MHz", "EIRP dBm", "Test", "Power mW", "Threshold mW", "Ratio"]]
    for mode in rule.modes:
        test = mode.chosen
        powers = map(figures.significant, (test.power_mw, test.threshold_mw) if test else (None, None))
        rows.append([*_start(mode.source), test.label if test else "none applies", *powers, figures.ratio(mode.ratio)])
    return rows
