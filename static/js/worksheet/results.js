// Lays the server's result cells beside the inputs. No figure is computed here.
import { grid, rowElement, sizeColumns } from "./grid.js";

const shown = new WeakMap();

function markBad(inputs, name, bad) {
  const cells = bad?.split(" ") ?? [];
  for (const input of inputs) {
    if (cells.includes(input.dataset[name])) input.setAttribute("aria-invalid", "true");
    else input.removeAttribute("aria-invalid");
  }
}

export function showResults() {
  for (const fresh of document.querySelector("#results template").content.querySelectorAll("tr")) {
    const { key, bad } = fresh.dataset;
    if (key === "sheet") markBad(document.querySelectorAll("[data-setting]"), "setting", bad);
    const row = rowElement(key) ?? grid.tHead.querySelector(`[data-key="${key}"]`);
    const html = fresh.outerHTML;
    if (!row || shown.get(row) === html) continue;
    shown.set(row, html);
    for (const cell of [...row.cells]) if (!cell.matches(".own")) cell.remove();
    row.append(...fresh.cloneNode(true).cells);
    markBad(row.querySelectorAll("input"), "field", bad);
  }
  sizeColumns();
  const verdict = `Verdict: ${document.querySelector("#summary .verdict strong").textContent}`;
  const announcer = document.getElementById("announcer");
  if (announcer.textContent !== verdict) announcer.textContent = verdict;
}

// Which of the sheet's rules a result cell belongs to: each has four columns, after the one for EIRP.
export function ruleIndexAt(cell) {
  const before = [...cell.parentElement.cells].slice(0, cell.cellIndex).filter((each) => !each.matches(".own"));
  return Math.floor((before.reduce((sum, each) => sum + each.colSpan, 0) - 1) / 4);
}
