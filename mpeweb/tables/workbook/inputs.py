"""The sheets that a person may edit, and the powers that follow from them."""

from mpeweb.exposure import Evaluation, Mode, Result, notation
from mpeweb.exposure.sources import stated_power_dbm
from mpeweb.exposure.units import DIPOLE_GAIN_DBI
from mpeweb.tables.workbook import layout
from mpeweb.tables.workbook.sheets import HEADER_ROW, Column, Names, Sheet

_RANGES = {"tolerance": (0, 100), "loss": (0, 100), "duty": (1e-9, 1), "low": (1e-6, 3e6), "high": (1e-6, 3e6)}


def write_inputs(sheet: Sheet, result: Result, names: Names) -> Names:
    modes = [source.mode for source in result.sources]
    powers = [next(field for field in layout.POWER_UNITS if getattr(mode, field) is not None) for mode in modes]

    def number(key: str, title: str, field: str) -> Column:
        return Column(key, title, [getattr(mode, field) for mode in modes], style="input", width=11)

    def text(key: str, title: str, values: list[str], width: float = 16) -> Column:
        return Column(key, title, values, style="input text", width=min(max(width, *map(len, values)) + 1, 40))

    chains = [
        Column(f"chain_{index}", f"Chain {index + 1} gain (dBi)", [_chain(m, index) for m in modes], "", "input")
        for index in range(max(len(mode.chain_gains_dbi or ()) for mode in modes))
    ]
    correlated = [{None: "", True: "yes", False: "no"}[mode.correlated] for mode in modes]
    columns = [
        text("radio", layout.RADIO, [source.radio.name for source in result.sources]),
        text("mode", "Mode", [mode.name for mode in modes]),
        text("antenna", "Antenna", [mode.antenna for mode in modes], 10),
        text("antenna_type", "Antenna type", [mode.antenna_type for mode in modes], 10),
        number("low", layout.LOW, "low_mhz"),
        number("high", layout.HIGH, "high_mhz"),
        Column("level", "Power", [getattr(m, field) for m, field in zip(modes, powers, strict=True)], "", "input"),
        text("unit", "Unit", [layout.POWER_UNITS[field] for field in powers], 10),
        number("measured_at", layout.MEASURING_DISTANCE, "field_distance_m"),
        number("tolerance", layout.TOLERANCE, "tolerance_db"),
        number("stated_gain", "Gain (dBi)", "gain_dbi"),
        *chains,
        *[text("correlated", "Chains correlated", correlated, 10)] * bool(chains),
        number("loss", "Cable loss (dB)", "cable_loss_db"),
        number("duty", "Duty cycle (fraction)", "duty_cycle"),
        text("cap", "Power cap", [notation.write_cap(dict(mode)) for mode in modes], 11),
        number("grant_gain", "Grant gain (dBi)", "grant_gain_dbi"),
    ]
    names = sheet.table(columns, names)
    for index, column in enumerate(columns):
        area = HEADER_ROW + 1, index, HEADER_ROW + len(modes), index
        if column.key == "unit":
            sheet.page.data_validation(*area, {"validate": "list", "source": list(layout.POWER_UNITS.values())})
        elif column.key in _RANGES:
            least, most = _RANGES[column.key]
            rule = {"validate": "decimal", "criteria": "between", "minimum": least, "maximum": most}
            sheet.page.data_validation(*area, rule)
    if chains:
        names["chains"] = f"{names['chain_0']}:{names[chains[-1].key].partition('!')[2]}"
    sheet.keep_in_view(2)
    return names


def _chain(mode: Mode, index: int) -> float | None:
    gains = mode.chain_gains_dbi or ()
    return gains[index] if index < len(gains) else None


def write_sets(sheet: Sheet, evaluation: Evaluation, names: Names) -> Names:
    radios, sets = evaluation.radios, evaluation.sets()
    columns = [
        Column("radios", layout.RADIO, [radio.name for radio in radios], style="input text", width=24),
        Column("own", layout.OWN_DISTANCE, [radio.distance_cm for radio in radios], style="input", width=16),
        *(
            Column(
                f"set_{n}", f"Set {n}", [1 if i in members else None for i in range(len(radios))], "", "input", width=8
            )
            for n, members in enumerate(sets, start=1)
        ),
    ]
    written = sheet.table(columns, {})
    sheet.keep_in_view(1)
    members = f"{written['all_set_1'].partition(':')[0]}:{written[f'all_set_{len(sets)}'].partition(':')[2]}"
    return {**names, "all_radios": written["all_radios"], "all_own": written["all_own"], "members": members}


def mode_columns(result: Result) -> list[Column]:
    """How each sheet with a row for a mode begins."""
    return [
        Column("of_radio", "Radio", [source.radio.name for source in result.sources], '{radio}&""', "text", width=18),
        Column("of_mode", "Mode", [source.mode.name for source in result.sources], '{mode}&""', "text", width=22),
    ]


def write_powers(sheet: Sheet, result: Result, names: Names) -> Names:
    sources = result.sources
    stated = (
        'IF(NOT(ISNUMBER({level})),NA(),IF(LEFT({unit},3)="dBm",{level},IF(LEFT({unit},2)="mW",10*LOG10({level}),'
        'IF({unit}="dBµV/m",10*LOG10(1000*(10^({level}/20)/1000000*{measured_at})^2/30),NA()))))'
    )
    dipole = f'IF(RIGHT({{unit}},4)=" ERP",{DIPOLE_GAIN_DBI},0)'
    gain = "NA()"
    if "chains" in names:
        total = "SUM(IF(ISNUMBER({chains}),10^({chains}/%d),0))"
        gain = f'10*LOG10(IF({{correlated}}="no",{total % 10},{total % 20}^2)/COUNT({{chains}}))'
    columns = [
        *mode_columns(result),
        Column("lo", "Low (MHz)", [each.mode.low_mhz for each in sources], "IF(ISNUMBER({low}),{low},NA())", "plain"),
        Column(
            "hi",
            "High (MHz)",
            [each.mode.top_mhz for each in sources],
            'IF({high}="",{lo},IF({high}+0<{lo},NA(),{high}+0))',
            "plain",
        ),
        Column("stated", "Stated power (dBm)", [stated_power_dbm(each.mode) for each in sources], stated, "2"),
        Column(
            "gain",
            "Antenna gain (dBi)",
            [each.gain_dbi for each in sources],
            f'IF(OR({{unit}}="dBm",{{unit}}="mW"),IF(ISNUMBER({{stated_gain}}),{{stated_gain}},{gain}),"n/a")',
            "2",
            is_array="chains" in names,
        ),
        Column(
            "eirp_dbm",
            "EIRP (dBm)",
            [each.eirp_dbm for each in sources],
            f'{{stated}}+{{tolerance}}+IF({{gain}}="n/a",{dipole},{{gain}}-{{loss}})',
            "2",
        ),
        Column("eirp", "EIRP (mW)", [each.eirp_mw for each in sources], "10^({eirp_dbm}/10)"),
        Column("on", "Duty cycle", [each.mode.duty_cycle for each in sources], 'IF({duty}="",1,{duty})', "plain"),
        Column("average_eirp", "Average EIRP (mW)", [each.average_eirp_mw for each in sources], "{eirp}*{on}"),
        Column(
            "average_erp",
            "Average ERP (mW)",
            [each.average_erp_mw for each in sources],
            f"{{average_eirp}}/10^({DIPOLE_GAIN_DBI}/10)",
        ),
        Column(
            "average_power",
            "Average conducted (mW)",
            [each.average_power_mw for each in sources],
            'IF({gain}="n/a",{average_eirp},10^(({stated}+{tolerance})/10)*{on})',
        ),
        Column(
            "cm",
            "Separation (cm)",
            [each.radio.distance_cm or result.distance_cm for each in sources],
            "IF(SUMPRODUCT(EXACT({all_radios},{radio})*{all_own})>0,"
            "SUMPRODUCT(EXACT({all_radios},{radio})*{all_own}),Separation)",
            "plain",
        ),
        Column(
            "in_sets",
            "Sets that hold it",
            [
                sum(each.radio_index in members for members in sets)
                for sets in [result.evaluation.sets()]
                for each in sources
            ],
            "SUMPRODUCT(EXACT({all_radios},{radio})*({members}<>0))",
            "plain",
        ),
    ]
    sheet.keep_in_view(2)
    return sheet.table(columns, names)
