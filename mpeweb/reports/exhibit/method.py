"""The section on method: formulas, symbols, and the worst case worked through."""

from mpeweb.exposure import Result, figures, working
from mpeweb.exposure.results import ExemptionResult, LimitResult
from mpeweb.limits.templatetags.figures import typeset
from mpeweb.reports.exhibit import rows
from mpeweb.reports.exhibit.blocks import Block, Formula, Heading, Items, Section, Text

_EIRP: list[Block] = [
    Text("Each mode is taken at its highest power. Its time-averaged isotropically radiated power, in mW, is"),
    Formula("eirp", "EIRP_avg = D × 10^(0.1 × [P + T + G − L])"),
    Text(
        "P is the power (dBm), T its tune-up tolerance (dB), G the antenna gain (dBi), L the cable loss (dB) and D "
        "the source-based duty cycle. A power given as ERP is raised by 2.15 dB, and a radiated power takes no "
        "further gain or loss."
    ),
]
_FCC_TESTS = (
    "1 mW, (i)(A): the time-averaged power P_avg is at most 1 mW, at any distance.",
    "SAR-based, (i)(B): from 0.3 to 6 GHz and 0.5 to 40 cm, the greater of P_avg and the ERP is at most P_th.",
    "MPE-based, (i)(C): from λ/2π outwards, the ERP is at most the rule's threshold for its band and distance.",
)
_FCC_SYMBOLS = (
    "Here f is in GHz and d in cm; beyond 20 cm, P_th stays at ERP_20cm, which is 2040 f mW below 1.5 GHz and 3060 mW "
    "from there. Sources that are on together are exempt if their fractions of these thresholds, and of the limit for "
    "any existing evaluation, add up to at most 1, (ii)(B). The 1 mW test has no place in that sum. They are also "
    "exempt if they total under 1 mW, or are 2 cm apart at up to 1 mW each, (ii)(A)."
)
_EXCLUSION_SYMBOLS = (
    "P_avg is the time-averaged conducted power rounded to whole mW, d the separation rounded to whole mm and at "
    "least 5, and f is in GHz. The value is rounded to one decimal; halves go up. Beyond 50 mm and below 100 MHz the "
    "power is compared with the thresholds of 4.3.1 b) and c). For radios that are on together, the SAR of each is "
    "estimated by 4.3.2 b), or taken from its measurement, and the sum is held to the SAR limit."
)
_EXEMPTIONS: dict[str, list[Block]] = {
    "fcc-exemption": [
        Text(
            "A source needs no routine evaluation if it meets one of three tests throughout its band. The most "
            "favourable one that is valid is used."
        ),
        Items([typeset(test) for test in _FCC_TESTS]),
        Formula("sar-threshold", "P_th = ERP_20cm × (d / 20 cm)^x,   x = −log(60 / (ERP_20cm × √f))"),
        Text(typeset(_FCC_SYMBOLS)),
    ],
    "sar-exclusion": [
        Text("From 100 MHz to 6 GHz and at up to 50 mm, no SAR test is needed if this holds at the top of the band:"),
        Formula("exclusion", "(P_avg / d) × √f ≤ N"),
        Text(typeset(_EXCLUSION_SYMBOLS)),
    ],
    "ised-exemption": [
        Text(
            "From 20 cm on, the time-averaged e.i.r.p. is compared with the lowest exemption limit in its band. "
            "Closer in, the greater of conducted power and e.i.r.p. is compared with the SAR exemption table, "
            "interpolated linearly in frequency and read at the next smaller distance. For radios that are on "
            "together, the fractions are added and held to 1."
        )
    ],
}


def section(result: Result, *, is_full: bool) -> Section:
    blocks = list(_EIRP)
    has_several = len(result.exemptions) + bool(result.limits) > 1
    if result.limits:
        blocks += ([Heading("Limit tables")] if has_several else []) + _far_field(result)
        if is_full:
            blocks += _worked_limit(max(result.limits, key=lambda rule: rule.worst_sum or 0))
    for rule in result.exemptions:
        blocks += ([Heading(rule.edition.title)] if has_several else []) + _EXEMPTIONS[rule.edition.kind]
        if is_full:
            blocks += _worked_exemption(rule)
    return Section("method", "Method", blocks)


def _far_field(result: Result) -> list[Block]:
    factor = result.evaluation.reflection_factor
    reflection = (
        "No ground reflection is added."
        if factor == 1
        else f"Ground reflection is allowed for by multiplying the EIRP by Γ = {figures.plain(factor)}."
    )
    return [
        Text("The power density S at a distance R follows the far-field formula of OET Bulletin 65:"),
        Formula("density", "S = EIRP_avg / (4πR^2),   R_min = √(EIRP_avg / (4π S_limit)),   Σ S / S_limit ≤ 1"),
        Text(
            typeset(
                "S is in mW/cm² (1 mW/cm² is 10 W/m²) and R in cm. S_limit is the lowest limit anywhere in the "
                "mode's band, and R_min the distance at which the mode reaches it. For each set of radios that can be "
                f"on together, the ratios of each radio's worst mode are added. {reflection}"
            )
        ),
    ]


def _worked_limit(rule: LimitResult) -> list[Block]:
    mode = max(rule.worst_set.modes, key=lambda each: each.ratio or 0)
    steps = [step for step in working.limit_working(mode, rule) if not step.quantity.startswith("Largest gain")]
    blocks: list[Block] = [
        rows.working_table(f"Worst case worked through: {rows.full_name(mode.source)}, {rule.edition.title}", steps)
    ]
    if len(rule.worst_set.modes) > 1 and rule.worst_sum is not None:
        terms = " + ".join(figures.ratio(each.ratio) for each in rule.worst_set.modes)
        blocks.append(
            Text(f"With the other radios at their worst, the sum is {terms} = {figures.ratio(rule.worst_sum)}.")
        )
    return blocks


def _worked_exemption(rule: ExemptionResult) -> list[Block]:
    mode = max((share.mode for share in rule.worst_set.shares), key=lambda each: each.ratio or 0)
    return [
        rows.working_table(f"Worst case worked through: {rows.full_name(mode.source)}", working.exemption_working(mode))
    ]
