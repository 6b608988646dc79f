"""Devices, and the modules, grants, antennas, cables and bands that they are built from."""
