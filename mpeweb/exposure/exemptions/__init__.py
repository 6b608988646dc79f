"""The routes by which a source needs no exposure evaluation: a module for each."""
