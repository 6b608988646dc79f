// Typing, moving and pasting in the grid, as in a spreadsheet.
import { openDialog } from "./dialogs.js";
import { drawCell, drawSourceBar, focusCell, grid, keyAt, sizeColumns } from "./grid.js";
import * as rows from "./rows.js";
import { edit, events, partOf, radioOf, setup, sheet } from "./state.js";

let before = ""; // the focused cell's text when it was entered
let runStart = null; // the column in which a run of Tabs began, to which Enter returns
let visit = 0;

function type(input) {
  const part = partOf(keyAt(input));
  edit(() => (part[input.dataset.field] = input.value), `cell ${visit}`);
  drawCell(input, part);
  sizeColumns();
  drawSourceBar();
}

function commit(key, formerName) {
  const row = partOf(key);
  if (row && !row.rows) edit(() => rows.fillBand(row, formerName));
}

function moveVertically(key, field, step, mayAdd) {
  const radio = radioOf(key);
  if (mayAdd && setup.editable && key === (radio.rows.at(-1) ?? radio).key) {
    if (!radio.rows.length || !rows.isBlank(radio.rows.at(-1))) return rows.addRow(key, field);
  }
  const order = sheet.radios.flatMap((each) => (each.key === key ? [each, ...each.rows] : each.rows));
  focusCell(order[order.findIndex((part) => part.key === key) + step]?.key, field);
}

function moveSideways(event, input, step) {
  const { selectionStart: start, selectionEnd: end, value } = input;
  const atEdge = (start === 0 && end === value.length) || (start === end && start === (step < 0 ? 0 : value.length));
  const next = input.closest("tr").cells[input.closest("td").cellIndex + step]?.querySelector("input");
  if (!atEdge || !next) return;
  event.preventDefault();
  focusCell(keyAt(input), next.dataset.field);
}

export function shortcut(event) {
  const name = event.altKey && event.code.startsWith("Key") ? event.code.slice(3) : event.key;
  return `${event.ctrlKey || event.metaKey ? "ctrl+" : ""}${event.altKey ? "alt+" : ""}${event.shiftKey ? "shift+" : ""}${name.toLowerCase()}`;
}

grid.addEventListener("keydown", (event) => {
  const input = event.target;
  if (!input.dataset.field || event.isComposing) return;
  const [key, field, pressed] = [keyAt(input), input.dataset.field, shortcut(event)];
  const returnTo = runStart ?? field;
  if (pressed === "tab") runStart ??= field;
  else if (/enter|arrow(up|down)/.test(pressed)) runStart = null;
  if (pressed === "arrowleft" || pressed === "arrowright") return moveSideways(event, input, pressed === "arrowleft" ? -1 : 1);
  const anywhere = {
    enter: () => moveVertically(key, returnTo, 1, true),
    "shift+enter": () => moveVertically(key, field, -1),
    arrowdown: () => moveVertically(key, field, 1),
    arrowup: () => moveVertically(key, field, -1),
    "alt+enter": () => input.closest("tr").querySelector("[data-menu]").click(),
    escape: () => {
      input.value = before;
      type(input);
      input.select();
    },
  };
  const inRow = {
    "alt+w": () => openDialog("working", { row: key }),
    "alt+r": () => rows.revert(key, field),
    "ctrl+d": () => rows.copyRow(key, field),
    "alt+arrowup": () => rows.moveRow(key, -1),
    "alt+arrowdown": () => rows.moveRow(key, 1),
    "alt+delete": () => rows.removeRow(key, field),
  };
  const action = anywhere[pressed] ?? (input.closest(".mode") && inRow[pressed]);
  if (!action) return;
  event.preventDefault();
  action();
});

grid.addEventListener("input", ({ target }) => type(target));
grid.addEventListener("pointerdown", () => (runStart = null));

grid.addEventListener("focusin", ({ target }) => {
  before = target.value;
  visit++;
  drawSourceBar();
});

// Waiting lets the focus land first, so that a cell which is filled while it has the focus stays selected.
grid.addEventListener("focusout", ({ target }) => {
  if (!["name", "frequency"].includes(target.dataset.field)) return setTimeout(drawSourceBar);
  const [key, formerName] = [keyAt(target), target.dataset.field === "name" ? before : ""];
  setTimeout(() => {
    const [focused, text] = [document.activeElement, document.activeElement.value];
    if (focused === target) return;
    const isTypingBand = keyAt(focused) === key && focused.dataset.field === "frequency" && text !== before;
    if (!isTypingBand) commit(key, formerName);
    if (focused.value !== text) focused.select();
    drawSourceBar();
  });
});

grid.addEventListener("paste", (event) => {
  const input = event.target;
  const text = event.clipboardData.getData("text/plain").replace(/(\r?\n)+$/, "");
  if (!setup.editable || !input.dataset.field || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const lines = text.split(/\r?\n/).map((line) => line.split("\t"));
  const isNumber = (cell) => /^\s*[-+−±]?[.,]?\d/.test(cell);
  const hasHeadings = lines.length > 1 && !lines[0].some(isNumber) && lines.slice(1).some((cells) => cells.some(isNumber));
  if (hasHeadings || !input.closest(".mode")) openDialog("table", { pasted: text, radio: radioOf(keyAt(input)).key });
  else if (rows.fitsFrom(input.dataset.field, lines)) rows.fillBlock(keyAt(input), input.dataset.field, lines);
  else events.dispatchEvent(new CustomEvent("refused", { detail: "That block does not fit the columns. Paste it with its headings." }));
});
