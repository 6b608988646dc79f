"""Questions for the engineer about inputs that are often wrong. They are no part of a result or an exhibit."""

import re
from collections.abc import Iterable

from mpeweb.exposure import figures
from mpeweb.exposure.inputs import Mode, Radio
from mpeweb.exposure.results import Finding, Result

# 3GPP TS 36.101, Table 5.5-1: what the base station sends.
DOWNLINKS_MHZ = {
    1: (2110, 2170),
    2: (1930, 1990),
    3: (1805, 1880),
    4: (2110, 2155),
    5: (869, 894),
    7: (2620, 2690),
    8: (925, 960),
    12: (729, 746),
    13: (746, 756),
    14: (758, 768),
    17: (734, 746),
    20: (791, 821),
    25: (1930, 1995),
    26: (859, 894),
    28: (758, 803),
    66: (2110, 2200),
    71: (617, 652),
}
_CHANNEL_INSET_MHZ = 2.5  # to the centre of a 5 MHz channel
_DOWNLINK_LOWS = {low + inset for low, _ in DOWNLINKS_MHZ.values() for inset in range(3)}
_UNNAMED = re.compile(r"Radio \d+")
_UNUSUAL_LOSS_DB, _UNUSUAL_GAIN_DBI = 10, -15
_MIMO = re.compile(r"mimo|\b[2-8] ?[x×t] ?[2-8]", re.IGNORECASE)


def reminders(result: Result) -> list[Finding]:
    evaluation = result.evaluation
    found = [finding for radio in evaluation.radios for finding in _about_radio(radio)]
    untuned = [
        radio.name
        for radio in evaluation.radios
        if any(not mode.tolerance_db and not _has_origin(radio, mode, "power") for mode in radio.modes)
    ]
    if untuned:
        text = f"{figures.listing(untuned)}: is each power the tune-up maximum? Give a tolerance or its origin."
        found.append(Finding("no-tolerance", "info", None, None, text))
    regulators = dict(result.regulators)
    if evaluation.device and evaluation.device.ic_number and "ISED" not in regulators:
        text = "The device has an IC number, but no ISED rule is chosen. An FCC pass is not an ISED pass."
        found.append(Finding("market-missing", "info", None, None, text))
    if evaluation.device and not evaluation.device.ic_number and "ISED" in regulators:
        text = "An ISED rule is chosen, but the device has no IC number."
        found.append(Finding("ic-number-missing", "info", None, None, text))
    if evaluation.device and (unnamed := [each.name for each in evaluation.radios if _UNNAMED.fullmatch(each.name)]):
        text = f"The report says “{unnamed[0]}”. Name each radio, like Wi-Fi or Cellular."
        found.append(Finding("unnamed-radio", "info", None, None, text))
    if "ISED" in regulators and 20 in (radio.distance_cm or result.distance_cm for radio in evaluation.radios):
        text = "RSS-102 puts exactly 20 cm on the SAR side. It is treated as mobile here, as labs file it."
        found.append(Finding("exactly-20-cm", "info", None, None, text))
    tiers = {(rule.edition.regulator, rule.edition.tier) for rule in result.limits}
    if alone := [name for name in regulators if (name, "occupational") in tiers and (name, "general") not in tiers]:
        text = (
            f"{figures.listing(alone)}: only the occupational limits are chosen. They hold for people who know of the "
            "exposure and can control it, never for a consumer or U-NII device."
        )
        found.append(Finding("occupational-only", "info", None, None, text))
    return found


def _about_radio(radio: Radio) -> Iterable[Finding]:
    def ask(code: str, mode: Mode, text: str) -> Finding:
        return Finding(code, "info", radio.name, mode.name, f"{radio.name}, {mode.label}: {text}")

    if mode := next(
        (each for each in radio.modes if each.duty_cycle < 1 and not _has_origin(radio, each, "duty_cycle")), None
    ):
        text = "a duty cycle counts only if it is built into the source, and not already in the power. State its basis."
        yield ask("duty-basis", mode, text)
    if mode := next((each for each in radio.modes if each.chain_gains_dbi or _MIMO.search(each.name)), None):
        yield ask("mimo", mode, "the power must be the total over all chains, and array gain must be counted once.")
    if mode := next((each for each in radio.modes if each.cable_loss_db > _UNUSUAL_LOSS_DB), None):
        yield ask("unusual-loss", mode, f"is the loss really {figures.plain(mode.cable_loss_db)} dB? That is high.")
    if mode := next((each for each in radio.modes if (each.gain_dbi or 0) < _UNUSUAL_GAIN_DBI), None):
        yield ask(
            "unusual-gain", mode, f"is the peak gain really {figures.plain(mode.gain_dbi or 0)} dBi? That is low."
        )
    for mode in radio.modes:
        if int(mode.low_mhz) in _DOWNLINK_LOWS and (number := _downlink_band(mode)):
            yield ask(
                "downlink", mode, f"these are the downlink edges of band {number}. A user device sends on the uplink."
            )
            return


def _downlink_band(mode: Mode) -> int | None:
    for number, (low, high) in DOWNLINKS_MHZ.items():
        if 0 <= mode.low_mhz - low <= _CHANNEL_INSET_MHZ and 0 <= high - mode.top_mhz <= _CHANNEL_INSET_MHZ:
            return number
    return None


def _has_origin(radio: Radio, mode: Mode, quantity: str) -> bool:
    return bool(getattr(mode.origins, quantity, None) or getattr(radio.origins, quantity, None))
