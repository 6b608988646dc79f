"""Checking the figures that an exhibit prints against its own inputs."""
