// Draws the input cells. Rows are kept by key, so a redraw leaves focus and caret where they were.
import { partOf, setup, sheet } from "./state.js";

export const grid = document.getElementById("grid");
const drawn = new Map();
const MAX_SIZE = 26;

const clone = (id) => document.getElementById(id).content.firstElementChild.cloneNode(true);
export const rowElement = (key) => drawn.get(key);
export const keyAt = (element) => element?.closest("#grid tbody tr")?.dataset.key;

export function focusCell(key, field = "name") {
  const input = rowElement(key)?.querySelector(`[data-field="${field}"]`);
  input?.focus();
  input?.select();
}

export function drawCell(input, part) {
  const value = part[input.dataset.field];
  if (input.value !== value) input.value = value;
  const width = `${Math.min(MAX_SIZE, Math.max(input.dataset.size ?? 16, value.length)) + 1.5}ch`;
  if (input.style.width !== width) input.style.width = width;
  const sourced = part.link?.cells?.[input.dataset.field];
  const state = !sourced ? "" : sourced.text === value ? "sourced" : "overridden";
  if (input.className !== state) input.className = state;
  input.title = sourceOf(part, input.dataset.field);
}

export function sourceOf(part, field) {
  const sourced = part.link?.cells?.[field];
  if (!sourced) return "";
  if (sourced.text !== part[field]) return `Overridden. ${sourced.source}: ${sourced.text || "empty"}`;
  return sourced.text ? `From ${sourced.source}` : "";
}

function drawPart(part, make) {
  let row = drawn.get(part.key);
  if (!row) {
    row = make();
    row.dataset.key = part.key;
    for (const input of row.querySelectorAll("input")) {
      Object.assign(input, { readOnly: !setup.editable, autocomplete: "off", spellcheck: false, maxLength: 500 });
    }
    drawn.set(part.key, row);
  }
  for (const input of row.querySelectorAll("input")) drawCell(input, part);
  return row;
}

function arrange(parent, children, first) {
  let at = first;
  for (const child of children) {
    if (child === at) at = at.nextElementSibling;
    else parent.insertBefore(child, at);
  }
}

export function drawRadio(radio) {
  const row = drawPart(radio, () => clone("radio-template").rows[0]);
  const about = [
    [radio.maker, radio.model].filter(Boolean).join(" "),
    radio.fcc_id && `FCC ID ${radio.fcc_id}`,
    radio.distance && `separation ${radio.distance}`,
    radio.evaluated && `evaluated at ${radio.evaluated}`,
  ];
  row.querySelector(".about").textContent = about.filter(Boolean).join(" · ");
  return row;
}

export function drawGrid() {
  const focused = document.activeElement;
  const keys = new Set(sheet.radios.flatMap((radio) => [radio, ...radio.rows]).map((part) => part.key));
  for (const [key, row] of drawn) {
    if (keys.has(key)) continue;
    (row.matches(".radio") ? row.parentElement : row).remove();
    drawn.delete(key);
  }
  const bodies = sheet.radios.map((radio) => {
    const head = drawRadio(radio);
    const rows = radio.rows.map((row) => drawPart(row, () => clone("row-template")));
    arrange(head.parentElement, rows, head.nextElementSibling);
    return head.parentElement;
  });
  arrange(grid, bodies, grid.tHead.nextElementSibling);
  if (focused !== document.activeElement && focused?.isConnected) focused.focus();
}

// The line at the foot of the page that says where the focused value came from.
export function drawSourceBar() {
  const input = document.activeElement;
  const part = input?.dataset?.field && partOf(keyAt(input));
  const bar = document.getElementById("source-bar");
  const text = part ? sourceOf(part, input.dataset.field) : "";
  bar.hidden = !text;
  bar.firstElementChild.textContent = text;
  bar.lastElementChild.hidden = !setup.editable || !input?.matches(".overridden");
}
