"""The section on limits and thresholds, printed from the same editions that judged the device."""

from collections.abc import Sequence

from mpeweb.exposure import LimitTable, Result, figures
from mpeweb.exposure.editions import RangeRow
from mpeweb.exposure.exemptions import ised
from mpeweb.exposure.exemptions.editions import SAR_COLUMNS_MM, FccExemption, IsedExemption, SarExclusion, ThresholdRow
from mpeweb.exposure.results import ExemptionMode, ExemptionResult, LimitResult
from mpeweb.limits.templatetags.figures import typeset
from mpeweb.reports.exhibit.blocks import Block, Column, Row, Section, Table, filled, words

MARKED = "The rows that apply are in bold."


def section(result: Result, *, is_full: bool) -> Section:
    blocks: list[Block] = []
    for rule in result.rules:
        blocks += [_limit_table(rule, is_full)] if isinstance(rule, LimitResult) else _thresholds(rule)
    return Section("limits", "Limits", blocks)


def _caption(rule: LimitResult | ExemptionResult, what: str = "") -> str:
    return f"{rule.edition.title}{what}: {rule.edition.citation}"


def _range(row: RangeRow) -> str:
    return row.span.removesuffix(" MHz")


def _limit_table(rule: LimitResult, is_full: bool) -> Table:
    table: LimitTable = rule.edition
    applying = {row.from_mhz for mode in rule.modes if mode.limit for row in mode.limit.rows}
    shown = [row for row in table.rows if is_full or not applying or row.from_mhz in applying]
    lines = [
        Row(
            [
                _range(row),
                *(typeset(term or "") for term in (row.e_v_m, row.h_a_m)),
                typeset(f"{row.s} *" if row.s and row.plane_wave else row.s or ""),
                *(typeset(term or "") for term in (row.peak_e_v_m, row.averaging_min)),
            ],
            "marked" if is_full and row.from_mhz in applying else "",
        )
        for row in shown
    ]
    columns = [
        Column("Frequency", "MHz", is_text=True),
        Column("Electric field", "V/m"),
        Column("Magnetic field", "A/m"),
        Column("Power density", table.unit_label),
        Column("Peak field", "V/m"),
        Column("Averaging time", "min"),
    ]
    notes = [
        f"Edition: {table.edition}. f is in MHz.",
        MARKED if is_full else "Only the rows that apply are shown." if applying else "",
        "* Plane-wave equivalent." if any(row.plane_wave for row in shown) else "",
        table.notes if is_full else "",
    ]
    return filled(Table(_caption(rule), columns, lines, " ".join(filter(None, notes))))


def _using(rule: ExemptionResult, route: str) -> list[ExemptionMode]:
    return [mode for mode in rule.modes if any(test.route == route and test.threshold_mw for test in mode.tests)]


def _thresholds(rule: ExemptionResult) -> list[Block]:
    edition, note = rule.edition, f"Edition: {rule.edition.edition}."
    if isinstance(edition, FccExemption):
        lines = _threshold_rows(edition.rows, _using(rule, "mpe-based"), " × R^2")
        columns = [Column("Frequency", "MHz", is_text=True), Column("Threshold ERP", "W")]
        return [
            Table(
                _caption(rule, ", MPE-based thresholds"),
                columns,
                lines,
                f"{note} f is in MHz and R in metres. {MARKED}",
            )
        ]
    if isinstance(edition, SarExclusion):
        lines = [Row([each.name, figures.plain(each.value)]) for each in edition.constants if "threshold" in each.name]
        return [Table(_caption(rule), [words("Constant"), Column("N")], lines, note)]
    blocks: list[Block] = []
    if isinstance(edition, IsedExemption):
        near, far = _using(rule, "sar-table"), _using(rule, "eirp")
        if far or not near:
            columns = [Column("Frequency", "MHz", is_text=True), Column("Limit of e.i.r.p.", "W")]
            notes = f"{note} f is in MHz. A row includes its lower edge. {MARKED}"
            blocks.append(Table(_caption(rule, ", from 20 cm on"), columns, _threshold_rows(edition.rows, far), notes))
        if near:
            blocks.append(_sar_table(rule, edition, near))
    return blocks


def _threshold_rows(rows: Sequence[ThresholdRow], modes: list[ExemptionMode], suffix: str = "") -> list[Row]:
    bands = [mode.source.mode for mode in modes]
    return [
        Row(
            [_range(row), typeset(f"{row.watts}{suffix}")],
            "marked" if any(row.from_mhz <= band.top_mhz and band.low_mhz < row.to_mhz for band in bands) else "",
        )
        for row in rows
    ]


def _sar_table(rule: ExemptionResult, edition: IsedExemption, modes: list[ExemptionMode]) -> Table:
    edges = [0, *(row.mhz for row in edition.sar_rows), float("inf")]
    lines = []
    for row, below, above in zip(edition.sar_rows, edges, edges[2:], strict=False):
        is_used = any(below < mode.source.mode.top_mhz and mode.source.mode.low_mhz < above for mode in modes)
        lines.append(
            Row(
                [("≤ " if not below else "") + figures.plain(row.mhz), *map(figures.plain, row.mw)],
                "marked" if is_used else "",
            )
        )
    used = figures.listing(
        [f"{SAR_COLUMNS_MM[index]} mm" for index in sorted({ised.sar_column(mode.distance_cm) for mode in modes})]
    )
    columns = [Column("Frequency", "MHz", 12, is_text=True), *(Column(f"{mm} mm", "mW") for mm in SAR_COLUMNS_MM)]
    return Table(
        _caption(rule, ", under 20 cm"), columns, lines, f"Edition: {edition.edition}. {MARKED} Column used: {used}."
    )
