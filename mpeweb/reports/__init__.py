"""From a worksheet to a sealed exhibit: snapshot, review, PDF, seal and verification."""
