"""What an exhibit says, as sections of plain blocks that the PDF, the portal and the Word copy all draw."""
