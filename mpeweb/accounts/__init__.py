"""The lab, its customers and people, who may see what, and the audit trail."""
