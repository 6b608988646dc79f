"""Conversions between the units that exhibits use."""

import math

DIPOLE_GAIN_DBI = 2.15
W_M2_PER_MW_CM2 = 10.0


def from_db(level_db: float) -> float:
    """A power ratio from decibels; equally, mW from dBm."""
    return math.pow(10, level_db / 10)


def to_db(ratio: float) -> float:
    """Decibels from a power ratio; equally, dBm from mW."""
    return 10 * math.log10(ratio)
