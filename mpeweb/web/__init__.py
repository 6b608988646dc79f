"""What every page needs, whatever its subject: forms, lists, files, headers and errors."""
