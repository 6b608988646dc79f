"""A result's working, step by step, for the worksheet and the exhibit to print."""

import re

from mpeweb.exposure import figures, gain_budget, physics
from mpeweb.exposure.editions import BandLimit, LimitTable
from mpeweb.exposure.figures import plain, short, significant
from mpeweb.exposure.results import ExemptionMode, LimitResult, ModeResult, Step
from mpeweb.exposure.sources import Source, stated_power_dbm
from mpeweb.exposure.units import DIPOLE_GAIN_DBI


def exemption_working(mode: ExemptionMode) -> list[Step]:
    steps: list[Step] = []
    for test in mode.tests:
        steps += [Step(test.label, "", test.reason, "Does not apply")] if test.ratio is None else test.steps()
    used = {symbol for step in steps for symbol in re.findall(r"\w+", step.formula)}
    return [*power_working(mode.source), *(step for name, step in _averages(mode.source) if name in used), *steps]


def _averages(source: Source) -> list[tuple[str, Step]]:
    eirp = significant(source.average_eirp_mw, 5)
    power, erp = f"{significant(source.average_power_mw)} mW", f"{significant(source.average_erp_mw)} mW"
    formula, numbers = "P_avg = EIRP_avg", "only a radiated power is given"
    if source.conducted_dbm is not None:
        formula = "P_avg = 10^((P + T)/10) × D"
        numbers = f"10^({short(source.conducted_dbm)}/10) × {source.mode.duty_cycle:.4g}"
    return [
        ("P_avg", Step("Average power", formula, numbers, power)),
        ("ERP_avg", Step("Average ERP", "ERP_avg = EIRP_avg / 1.641", f"{eirp} / 1.641", erp)),
    ]


def limit_working(mode: ModeResult, rule: LimitResult) -> list[Step]:
    source, table = mode.source, rule.edition
    eirp, average, distance = "EIRP_avg", significant(source.average_eirp_mw, 5), plain(mode.distance_cm)
    if rule.reflection_factor != 1:
        eirp, average = f"Γ × {eirp}", f"{plain(rule.reflection_factor)} × {average}"
    density = f"{significant(mode.density_mw_cm2)} mW/cm²"
    if table.unit != "mW/cm2":
        density += f" = {significant(table.in_own_unit(mode.density_mw_cm2))} {table.unit_label}"
    steps = [
        *power_working(source),
        Step("Power density", f"S = {eirp} / (4πR²)", f"{average} / (4π × {distance}²)", density),
        Step(
            "Electric field",
            "E = √(3770 × S)",
            f"√(3770 × {significant(mode.density_mw_cm2)})",
            f"{significant(mode.e_field_v_m)} V/m",
        ),
    ]
    if mode.limit is None:
        return [*steps, Step("Limit", table.citation, f"The table covers {table.span}", "None for this band")]
    own_density, own_limit = figures.against(
        table.in_own_unit(mode.density_mw_cm2), table.in_own_unit(mode.limit.mw_cm2)
    )
    return [
        *steps,
        _limit_step(mode.limit, table, own_limit),
        Step("Ratio", "S / S_limit", f"{own_density} / {own_limit}", figures.ratio(mode.ratio)),
        Step(
            "Minimum distance",
            f"R_min = √({eirp} / (4π S_limit))",
            f"√({average} / (4π × {significant(mode.limit.mw_cm2)}))",
            f"{figures.up(mode.min_distance_cm)} cm",
        ),
        *_gain_steps(mode),
    ]


def power_working(source: Source) -> list[Step]:
    """From the power as given to the time-averaged EIRP."""
    mode, steps = source.mode, []
    power = short(stated_power_dbm(mode))
    if mode.field_dbuv_m is not None and mode.field_distance_m is not None:
        numbers = f"{plain(mode.field_dbuv_m)} + 20 log({plain(mode.field_distance_m)}) − 104.77"
        steps.append(Step("EIRP from the field", "P = E + 20 log(d) − 104.77", numbers, f"{power} dBm"))
    elif milliwatts := mode.power_mw or mode.eirp_mw or mode.erp_mw:
        steps.append(Step("Power", "P = 10 log(P_mW)", f"10 log({plain(milliwatts)})", f"{power} dBm"))
    if mode.chain_gains_dbi is not None and source.gain_dbi is not None:
        formula = "G = 10 log((Σ 10^(G_i/20))² / N)" if mode.correlated else "G = 10 log(Σ 10^(G_i/10) / N)"
        chains = f"{', '.join(map(plain, mode.chain_gains_dbi))} dBi, {'' if mode.correlated else 'un'}correlated"
        steps.append(Step("Directional gain", formula, chains, f"{short(source.gain_dbi)} dBi"))
    formula, numbers = "EIRP = P + T", f"{power} + {short(mode.tolerance_db)}"
    if source.gain_dbi is not None:
        formula += " + G − L"
        numbers += f" + {short(source.gain_dbi)} − {short(mode.cable_loss_db)}".replace("+ -", "− ")
    elif mode.erp_dbm is not None or mode.erp_mw is not None:
        formula, numbers = f"EIRP = ERP + T + {DIPOLE_GAIN_DBI}", f"{numbers} + {DIPOLE_GAIN_DBI}"
    eirp_mw = significant(source.eirp_mw, 5)
    return [
        *steps,
        Step("EIRP", formula, numbers, f"{source.eirp_dbm:.2f} dBm = {eirp_mw} mW"),
        Step(
            "Time average",
            "EIRP_avg = EIRP × D",
            f"{eirp_mw} × {mode.duty_cycle:.4g}",
            f"{significant(source.average_eirp_mw, 5)} mW",
        ),
    ]


def _limit_step(limit: BandLimit, table: LimitTable, own_limit: str) -> Step:
    row = limit.row
    where = f"f = {plain(limit.mhz)} MHz, the strictest in the band; row {row.span} of {table.citation}"
    if row.s is not None:
        return Step("Limit", f"S_limit = {row.s}", where, f"{own_limit} {table.unit_label}")
    fields = [f"{name} = {term}" for name, term in (("E_limit", row.e_v_m), ("H_limit", row.h_a_m)) if term]
    equivalent = (
        f"{own_limit} {table.unit_label}, as a plane wave of {significant(physics.e_field_v_m(limit.mw_cm2))} V/m"
    )
    return Step("Limit", ", ".join(fields), where, equivalent)


def _gain_steps(mode: ModeResult) -> list[Step]:
    source = mode.source
    if source.gain_dbi is None or source.conducted_dbm is None or mode.ratio is None or mode.combined_sum is None:
        return []
    others, loss = mode.others, short(source.mode.cable_loss_db)
    by_exposure = gain_budget.exposure_gain_dbi(source, mode.ratio, 1 - others)
    steps = [
        Step(
            "Largest gain, by exposure",
            "G + 10 log((1 − other radios) / ratio)",
            f"{short(source.gain_dbi)} + 10 log((1 − {others:.4f}) / {significant(mode.ratio)})",
            "None: the other radios leave no room" if by_exposure is None else f"{figures.down(by_exposure)} dBi",
        )
    ]
    if source.cap_eirp_dbm is not None:
        numbers = f"{short(source.cap_eirp_dbm)} − {short(source.conducted_dbm)} + {loss}"
        answer = f"{figures.down(gain_budget.cap_gain_dbi(source))} dBi"
        steps.append(Step("Largest gain, by cap", "EIRP_cap − (P + T) + L", numbers, answer))
    if source.grant_gain_dbi is not None:
        answer = f"{figures.down(gain_budget.grant_gain_dbi(source))} dBi"
        steps.append(Step("Largest gain, by grant", "G_grant + L", f"{short(source.grant_gain_dbi)} + {loss}", answer))
    return steps
