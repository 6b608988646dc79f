"""The speed goals, each measured against its baseline in the same run."""
