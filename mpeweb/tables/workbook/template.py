"""A blank workbook for a customer's power table."""

from mpeweb.tables.workbook.sheets import Book, Column

BLANK_ROWS = 40

# Heading, example, and what to enter. The cells are text, or a spreadsheet would turn 2/8 into a date.
_COLUMNS = (
    ("Radio", "Wi-Fi", "The transmitter. Rows that can be on at the same time need different radios."),
    ("Mode", "802.11n HT20", "A band or a modulation. A radio uses one mode at a time."),
    ("Frequency (MHz)", "2412-2462", "One frequency, or the lowest and the highest."),
    ("Conducted power (dBm)", "17", "The total of all antenna ports. You may type 250 mW or 30 dBm EIRP."),
    ("Tolerance (dB)", "±1.5", "How far production units may exceed that power. Enter 0 if it is the maximum."),
    ("Antenna", "Dipole AB-123", "The antenna's name or part number. Optional."),
    ("Antenna gain (dBi)", "3.2", "The peak gain in the band. Leave it empty only beside an EIRP or an ERP."),
    ("Cable loss (dB)", "0.5", "The least loss between radio and antenna. Empty means none."),
    ("Duty cycle (%)", "100", "The largest share of time that the design lets it transmit. Empty means 100."),
    ("Distance (cm)", "20", "The closest that people come to the antenna. Optional."),
)


def write() -> bytes:
    book = Book("Radio details")
    sheet = book.sheet("Modes", "Radio details", "Fill in a row for each mode. The sheet Help explains the columns.")
    blank = [None] * BLANK_ROWS
    sheet.table([Column(title, title, blank, style="input text", width=17) for title, _, _ in _COLUMNS], {})
    sheet.keep_in_view(2)
    guide = book.sheet("Help", "How to fill it in", "Keep the headings as they are, and add rows as you need them.")
    # One cell for each, so that the examples are never read as a table of their own.
    explanations = [f"{title}. {text} For example, {example}." for title, example, text in _COLUMNS]
    guide.table([Column("help", "Columns", explanations, style="text", width=125)], {})
    return book.close()
