"""RF exposure evaluations and signed exhibits for test labs."""

__version__ = "1.0.0"
