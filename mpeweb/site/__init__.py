"""The installation as a whole: set-up, the pages that span every subject, the commands and backups."""
