// The small tables in forms: they grow as they are filled, and take a block pasted from a spreadsheet.

function renumber(body) {
  [...body.rows].forEach((row, index) => (row.cells[0].textContent = index + 1));
}

function nextRow(row) {
  if (!row.nextElementSibling) {
    const blank = row.cloneNode(true);
    for (const input of blank.querySelectorAll("input")) input.value = input.placeholder = "";
    row.after(blank);
    renumber(row.parentElement);
  }
  return row.nextElementSibling;
}

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(`[data-grid] ${selector}`);
    if (element) handle(event, element.closest("tr"), element.closest("td").cellIndex);
  });
}

on("input", "input", (event, row) => nextRow(row));

on("keydown", "input", (event, row, column) => {
  if (!["Enter", "ArrowDown", "ArrowUp"].includes(event.key) || event.isComposing) return;
  event.preventDefault();
  const to = event.key === "ArrowUp" || event.shiftKey ? row.previousElementSibling : row.nextElementSibling;
  to?.cells[column].querySelector("input").focus();
});

on("paste", "input", (event, row, column) => {
  const text = event.clipboardData.getData("text/plain").replace(/\r?\n$/, "");
  if (!/[\t\n]/.test(text)) return;
  event.preventDefault();
  for (const line of text.split(/\r?\n/)) {
    line.split("\t").forEach((cell, offset) => {
      const input = row.cells[column + offset]?.querySelector("input");
      if (input) input.value = cell.trim();
    });
    row = nextRow(row);
  }
});

on("click", "[data-remove-row]", (event, row) => {
  const body = row.parentElement;
  nextRow(row).querySelector("input").focus();
  row.remove();
  renumber(body);
});
