"""A module for each file format. Each turns its format into grids and interprets nothing."""
