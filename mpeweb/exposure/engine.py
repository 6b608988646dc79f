"""The one calculation: an evaluation and editions in, a result out."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from mpeweb.exposure import conditions, cross_checks, mpe
from mpeweb.exposure.bands import Band
from mpeweb.exposure.editions import Edition, LimitTable
from mpeweb.exposure.errors import InputError
from mpeweb.exposure.exemptions import fcc, ised, kdb
from mpeweb.exposure.exemptions.editions import FccExemption, IsedExemption, SarExclusion
from mpeweb.exposure.inputs import Evaluation
from mpeweb.exposure.results import Finding, Result, RuleResult, Verdict, worst_verdict
from mpeweb.exposure.sources import Scene, Sets, Source, sources_of

_SEVERITIES = ("error", "warning", "info")


def evaluate(evaluation: Evaluation, editions: Mapping[str, Edition], bands: Sequence[Band] = ()) -> Result:
    """Judges the evaluation by each of its rules. `editions` maps a rule's id to the edition to use.

    Under an FCC rule, `bands` supplies the cap to warn about for modes that state none.
    """
    for rule_id in evaluation.rules:
        if rule_id not in editions:
            raise InputError(f'rules: unknown rule "{rule_id}"; the rules are {", ".join(sorted(editions))}')
    chosen = [editions[rule_id] for rule_id in evaluation.rules]
    general = _table_for_existing_mpe(evaluation, chosen, editions)
    sources, sets = sources_of(evaluation), evaluation.sets()
    distance_cm = evaluation.distance_cm or _smallest_separation_cm(chosen, sources, sets, evaluation.reflection_factor)
    scene = Scene(evaluation, sources, sets, [radio.distance_cm or distance_cm for radio in evaluation.radios])

    read = {edition.id: edition for edition in (*chosen, general) if edition}
    judged = []
    for edition in chosen:
        rule, found = _judge(edition, scene, general)
        table = edition if isinstance(edition, LimitTable) else _public_table(edition.regulator, editions)
        if table and (doubts := cross_checks.findings(rule, table, scene)):
            read[table.id] = table
            rule, found = cross_checks.heeding(rule, doubts), [*doubts, *found]
        judged.append((rule, found))
    rules = [rule for rule, _ in judged]
    regulators = regulator_verdicts([(rule.edition, rule.verdict) for rule in rules])
    findings = [
        # What stops one route is only a remark when another route passes.
        replace(finding, severity="info")
        if finding.severity == "error" and regulators[rule.edition.regulator] == Verdict.PASS
        else finding
        for rule, found in judged
        for finding in found
    ]
    findings += _mixed_procedures(chosen)
    findings += conditions.cap_findings(sources, bands if "FCC" in regulators else ())
    findings += conditions.grant_findings(scene)

    is_used = evaluation.distance_cm or not all(radio.distance_cm for radio in evaluation.radios)
    return Result(
        evaluation=evaluation,
        sources=tuple(sources),
        verdict=worst_verdict(regulators.values()),
        distance_cm=distance_cm if is_used else None,
        editions=tuple(read.values()),
        rules=tuple(rules),
        regulators=tuple(regulators.items()),
        findings=_distinct(findings),
    )


def _judge(edition: Edition, scene: Scene, general: LimitTable | None) -> tuple[RuleResult, list[Finding]]:
    match edition:
        case LimitTable():
            return mpe.judge(edition, scene)
        case FccExemption():
            return fcc.judge(edition, scene, general)
        case SarExclusion():
            return kdb.judge(edition, scene)
        case IsedExemption():
            return ised.judge(edition, scene)
    raise InputError(f'rules: "{edition.id}" is of an unknown kind')


def _table_for_existing_mpe(
    evaluation: Evaluation, chosen: Sequence[Edition], editions: Mapping[str, Edition]
) -> LimitTable | None:
    has_mpe = any(radio.evaluated and radio.evaluated.mpe_mw_cm2 for radio in evaluation.radios)
    return (
        _public_table("FCC", editions) if has_mpe and any(isinstance(each, FccExemption) for each in chosen) else None
    )


def _public_table(regulator: str, editions: Mapping[str, Edition]) -> LimitTable | None:
    """The limits that hold even for a source which the regulator exempts."""
    table = editions.get(f"{regulator.lower()}-general")
    return table if isinstance(table, LimitTable) else None


def _smallest_separation_cm(chosen: Sequence[Edition], sources: Sequence[Source], sets: Sets, factor: float) -> float:
    tables = [edition for edition in chosen if isinstance(edition, LimitTable)]
    needed_cm = max((mpe.separation_needed_cm(table, sources, sets, factor) for table in tables), default=0)
    # The nudge keeps a distance that is whole to within float noise on the passing side.
    return float(max(mpe.MOBILE_SEPARATION_CM, math.ceil(needed_cm * (1 + 1e-12))))


def regulator_verdicts(verdicts: Sequence[tuple[Edition, Verdict]]) -> dict[str, Verdict]:
    names = dict.fromkeys(edition.regulator for edition, _ in verdicts)
    return {name: _regulator_verdict([each for each in verdicts if each[0].regulator == name]) for name in names}


def _regulator_verdict(own: Sequence[tuple[Edition, Verdict]]) -> Verdict:
    """A failed limit table fails it. Otherwise one route is enough: an exemption, or all its limit tables."""
    routes = [verdict for edition, verdict in own if not isinstance(edition, LimitTable)]
    if tables := [verdict for edition, verdict in own if isinstance(edition, LimitTable)]:
        routes.append(worst_verdict(tables))
    return next((verdict for verdict in (Verdict.FAIL, Verdict.PASS) if verdict in routes), Verdict.NEEDS_EVALUATION)


def _mixed_procedures(chosen: Sequence[Edition]) -> Iterable[Finding]:
    if {FccExemption, SarExclusion} <= {type(edition) for edition in chosen}:
        text = "One filing may use the exemptions of 47 CFR 1.1307(b)(3) or KDB 447498 D01 v06, never both. Choose one."
        yield Finding("mixed-procedures", "error", None, None, text)


def _distinct(findings: list[Finding]) -> tuple[Finding, ...]:
    """The most severe first, and each message once."""
    distinct: dict[str, Finding] = {}
    for finding in sorted(findings, key=lambda each: _SEVERITIES.index(each.severity)):
        distinct.setdefault(finding.message, finding)
    return tuple(distinct.values())
