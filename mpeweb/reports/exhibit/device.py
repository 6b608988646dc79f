"""The section on the device: its radios, their inputs, and where each came from."""

from collections import defaultdict

from mpeweb.exposure import Result, figures, notation
from mpeweb.exposure.inputs import Origin
from mpeweb.exposure.sources import Source, stated_power_dbm
from mpeweb.reports.exhibit import prose, rows
from mpeweb.reports.exhibit.blocks import Block, Column, Row, Section, Table, Text, filled, words

_QUANTITIES = {"power": "Power", "gain": "Antenna gain", "cable_loss": "Cable loss", "duty_cycle": "Duty cycle"}
_USES = {"limb": " It is worn on a limb.", "occupational": " Its use is occupational.", "implant": " It is an implant."}
CUSTOMER_MARK = "†"


def section(result: Result) -> Section:
    evaluation = result.evaluation
    blocks: list[Block] = []
    if evaluation.device and evaluation.device.description:
        blocks.append(Text(evaluation.device.description))
    blocks.append(Text(f"{_placement(result)}{_USES.get(evaluation.use, '')} {_simultaneity(result)}"))
    if met := [finding.radio or "" for finding in result.findings if finding.code == "grant-co-location-evaluated"]:
        grants = f"The grant of {met[0]} allows" if len(met) == 1 else f"The grants of {figures.listing(met)} allow"
        blocks.append(Text(f"{grants} co-location under the multi-transmitter procedures, which this report follows."))
    if any(radio.module for radio in evaluation.radios):
        blocks.append(_modules(result))
    blocks.append(inputs_table(result))
    if origins := _origins(result):
        blocks.append(origins)
    if evaluation.notes:
        blocks.append(Text(evaluation.notes))
    return Section("device", "Device and inputs", blocks)


def _placement(result: Result) -> str:
    kind = "a portable device" if prose.is_portable(result) else "a mobile or fixed device"
    text = f"It is evaluated as {kind} at a separation of {prose.separation(result)}."
    if result.distance_cm and not result.evaluation.distance_cm and result.limits and result.verdict == "pass":
        text += " That is the least whole number of centimetres, from 20 up, that the limits allow."
    return text


def _simultaneity(result: Result) -> str:
    radios = result.evaluation.radios
    together = [
        figures.listing([radios[index].name for index in each]) for each in result.evaluation.sets() if len(each) > 1
    ]
    one_mode = "A radio uses one mode at a time. " if any(len(radio.modes) > 1 for radio in radios) else ""
    if len(radios) == 1:
        return "It has one radio, which uses one mode at a time." if one_mode else "It has one radio."
    return one_mode + (
        f"These radios can transmit together: {'; '.join(together)}."
        if together
        else "Its radios never transmit together."
    )


def _modules(result: Result) -> Table:
    lines = []
    for radio in result.evaluation.radios:
        module = radio.module
        ids = [f"{module.maker} {module.model}".strip(), module.fcc_id, module.ic_number] if module else ["", "", ""]
        lines.append(
            Row([radio.name, *ids, ", ".join(dict.fromkeys(filter(None, (mode.antenna for mode in radio.modes))))])
        )
    columns = [words(label) for label in ("Radio", "Module", "FCC ID", "IC number", "Antennas")]
    return filled(Table("Radios and modules", columns, lines))


def origin_of(source: Source, quantity: str) -> Origin | None:
    """The mode's and its radio's together. A value that the mode does not use has none."""
    mode = source.mode
    is_used = {"gain": mode.is_conducted, "cable_loss": mode.cable_loss_db > 0, "duty_cycle": mode.duty_cycle < 1}
    given = [each for origins in (mode.origins, source.radio.origins) if (each := getattr(origins, quantity, None))]
    if not given or not is_used.get(quantity, True):
        return None
    text = "; ".join(filter(None, (each.text for each in given)))
    return Origin.model_construct(text=text, customer_supplied=any(each.customer_supplied for each in given))


def inputs_table(result: Result) -> Table:
    has_long_band = any(len(figures.band(each.mode.low_mhz, each.mode.top_mhz)) > 11 for each in result.sources)
    columns = [
        words("Mode", 14),
        words("Antenna", 14),
        Column("Frequency", "MHz", 16 if has_long_band else 12),
        Column("Power", "mW"),
        Column("Power", "dBm"),
        Column("Tol.", "dB"),
        Column("Gain", "dBi"),
        Column("Loss", "dB"),
        Column("Duty", "%"),
        Column("EIRP", "dBm"),
        Column("Average", "mW", 10),
    ]
    notes = ["Power is conducted and totalled over all chains, unless it is marked EIRP or ERP."]
    notes += dict.fromkeys(filter(None, map(_given_as, result.sources)))
    notes.append("EIRP includes tune-up tolerance, gain and cable loss; its average also includes the duty cycle.")
    # A radio's only antenna is named in the table of modules, where there is one.
    radios = result.evaluation.radios
    with_antenna = any(radio.has_antenna_choice for radio in radios) or not any(radio.module for radio in radios)
    lines = rows.by_radio((source, _input_row(source, with_antenna)) for source in result.sources)
    if any(cell.endswith(CUSTOMER_MARK) for line in lines for cell in line.cells[3:]):
        notes.append(f"{CUSTOMER_MARK} Supplied by the customer.")
    return filled(Table("Transmitter inputs", columns, lines, " ".join(notes)))


def _input_row(source: Source, with_antenna: bool) -> Row:
    mode = source.mode

    def marked(text: str, quantity: str) -> str:
        origin = origin_of(source, quantity)
        return text + (CUSTOMER_MARK if text and origin and origin.customer_supplied else "")

    kind = "" if mode.is_conducted else " ERP" if mode.erp_mw or mode.erp_dbm is not None else " EIRP"
    return Row(
        [
            mode.name,
            mode.antenna if with_antenna else "",
            rows.band(source),
            notation.write_number(mode.power_mw or mode.eirp_mw or mode.erp_mw),
            marked(f"{stated_power_dbm(mode):.2f}{kind}", "power"),
            f"{mode.tolerance_db:.2f}" if mode.tolerance_db else "",
            marked("" if source.gain_dbi is None else f"{source.gain_dbi:.2f}", "gain"),
            marked(f"{mode.cable_loss_db:.2f}" if mode.cable_loss_db else "", "cable_loss"),
            marked(f"{100 * mode.duty_cycle:.4g}", "duty_cycle"),
            f"{source.eirp_dbm:.2f}",
            figures.significant(source.average_eirp_mw),
        ]
    )


def _given_as(source: Source) -> str:
    mode = source.mode
    if mode.chain_gains_dbi:
        return f"{rows.full_name(source)} has the directional gain of its chains: {notation.write_gain(vars(mode))}."
    if mode.field_dbuv_m is not None:
        return f"The EIRP of {rows.full_name(source)} is from a field of {notation.write_power(vars(mode))}."
    return ""


def _origins(result: Result) -> Table | None:
    modes: dict[tuple[int, str, Origin], list[Source]] = defaultdict(list)
    for source in result.sources:
        for quantity in _QUANTITIES:
            if origin := origin_of(source, quantity):
                modes[source.radio_index, quantity, origin].append(source)
    places: dict[tuple[str, Origin], list[str]] = defaultdict(list)
    for (_, quantity, origin), sources in modes.items():
        radio = sources[0].radio
        some = ", ".join(
            dict.fromkeys(
                source.mode.antenna if quantity == "gain" and source.mode.antenna else source.mode.name
                for source in sources
            )
        )
        places[radio.name if len(sources) == len(radio.modes) else f"{radio.name}: {some}", origin].append(
            _QUANTITIES[quantity].lower()
        )
    lines = [
        Row(
            [
                place,
                ", ".join(quantities).capitalize(),
                origin.text or "—",
                "Customer" if origin.customer_supplied else "",
            ]
        )
        for (place, origin), quantities in places.items()
    ]
    lines += [
        Row([radio.name, "Existing evaluation", radio.evaluated.reference or "—", ""])
        for radio in result.evaluation.radios
        if radio.evaluated
    ]
    if not lines:
        return None
    caveat = "The lab has not verified what the customer supplied. An error in it could change the results."
    columns = [words("For", 26), words("Input", 20), words("Origin"), words("Supplied by", 12)]
    return filled(
        Table("Origin of the inputs", columns, lines, (caveat if any(line.cells[3] for line in lines) else ""))
    )
