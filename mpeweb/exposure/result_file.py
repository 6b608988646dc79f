"""A result as JSON data, in the format mpeweb-result/1."""

from dataclasses import asdict
from typing import Any

from mpeweb.exposure import gain_budget
from mpeweb.exposure.editions import Edition
from mpeweb.exposure.exemptions.editions import FccExemption, SarExclusion
from mpeweb.exposure.results import (
    ExemptionMode,
    ExemptionResult,
    LimitResult,
    ModeResult,
    Result,
    RuleResult,
    ratio_left,
)
from mpeweb.exposure.sources import Source


def result_document(result: Result) -> dict[str, Any]:
    return {
        "format": "mpeweb-result/1",
        "verdict": result.verdict.value,
        "distance_cm": result.distance_cm,
        "rules": [_limit_rule(rule) if isinstance(rule, LimitResult) else _exemption(rule) for rule in result.rules],
        "findings": [asdict(finding) for finding in result.findings],
    }


def _rule(rule: RuleResult) -> dict[str, Any]:
    return {
        "id": rule.edition.id,
        "edition": rule.edition.edition,
        "verdict": rule.verdict.value,
        "worst_sum": rule.worst_sum,
    }


def _exemption(rule: ExemptionResult) -> dict[str, Any]:
    return {
        **_rule(rule),
        "modes": [_exemption_mode(mode, rule.edition) for mode in rule.modes],
        "sets": [
            {"modes": [{**_member(share.mode), "ratio": share.ratio} for share in each.shares], "sum": each.sum}
            for each in rule.sets
        ],
    }


def _exemption_mode(mode: ExemptionMode, edition: Edition) -> dict[str, Any]:
    fields = {**_source(mode.source), "distance_cm": mode.distance_cm, "ratio": mode.ratio}
    if isinstance(edition, FccExemption):
        thresholds = {test.route: test.threshold_mw for test in mode.tests}
        return fields | {
            "sar_threshold_mw": thresholds["sar-based"],
            "mpe_threshold_mw": thresholds["mpe-based"],
            "route": mode.chosen.route if mode.chosen else None,
        }
    test = mode.tests[0]
    fields["threshold_mw"] = test.threshold_mw
    if isinstance(edition, SarExclusion):
        fields |= {
            "value": test.value,
            "value_unrounded": test.value_unrounded,
            "estimated_sar_w_kg": mode.estimated_sar_w_kg,
        }
    return fields


def _limit_rule(rule: LimitResult) -> dict[str, Any]:
    return {
        **_rule(rule),
        "ratio_left": ratio_left(rule.worst_sum),
        "min_distance_cm": rule.min_distance_cm,
        "modes": [_limit_mode(mode) for mode in rule.modes],
        "radios": [{**_member(mode), "ratio_left": ratio_left(mode.ratio)} for mode in rule.worst_modes],
        "sets": [{"modes": [_member(mode) for mode in each.modes], "sum": each.sum} for each in rule.sets],
    }


def _member(mode: ModeResult | ExemptionMode) -> dict[str, Any]:
    return {"radio": mode.source.radio.name, "mode": mode.source.mode.name, "ratio": mode.ratio}


def _source(source: Source) -> dict[str, Any]:
    return {
        "radio": source.radio.name,
        "mode": source.mode.name,
        "antenna": source.mode.antenna or None,
        "low_mhz": source.mode.low_mhz,
        "high_mhz": source.mode.top_mhz,
        "gain_dbi": source.gain_dbi,
        "eirp_mw": source.eirp_mw,
    }


def _limit_mode(mode: ModeResult) -> dict[str, Any]:
    return {
        **_source(mode.source),
        "distance_cm": mode.distance_cm,
        "ratio": mode.ratio,
        "combined_sum": mode.combined_sum,
        "limit_mhz": mode.limit.mhz if mode.limit else None,
        "limit_mw_cm2": mode.limit.mw_cm2 if mode.limit else None,
        "density_mw_cm2": mode.density_mw_cm2,
        "e_field_v_m": mode.e_field_v_m,
        "min_distance_cm": mode.min_distance_cm,
        "max_gain_dbi": mode.max_gain_dbi,
        "cap_gain_dbi": gain_budget.cap_gain_dbi(mode.source),
        "allowed_gain_dbi": mode.allowed_gain_dbi,
        "allowed_gain_bound": mode.allowed_gain_bound,
    }
