// Panels that the server draws from the sheet as it stands: working, routes, gain budget and the pickers.
import { events, replace, sheetText } from "./state.js";

const ROUTES_PAUSE_MS = 400;
const dialog = document.getElementById("dialog");
const body = document.getElementById("dialog-body");
const routes = document.getElementById("routes");
const address = (name) => `${location.pathname}${name}/`;

export function openDialog(name, values = {}) {
  dialog.dataset.panel = name;
  htmx.ajax("POST", address(name), { source: body, target: body, values });
}

export function applyProposal(json) {
  dialog.close();
  replace(json);
}

for (const panel of [dialog, routes]) {
  panel.addEventListener("htmx:configRequest", ({ detail }) => (detail.parameters.sheet = sheetText()));
}

// A list that is redrawn keeps what was ticked while its reply was on the way.
let ticked = new Set();
const boxes = () => [...body.querySelectorAll(".choices [type=checkbox]")];
dialog.addEventListener("htmx:beforeSwap", () => (ticked = new Set(boxes().filter((box) => box.checked).map((box) => box.value))));
dialog.addEventListener("htmx:afterSwap", () => dialog.open && boxes().forEach((box) => (box.checked = ticked.has(box.value))));

dialog.addEventListener("htmx:afterSwap", ({ detail }) => {
  if (detail.target !== body) return;
  const proposal = body.querySelector("[data-apply-now]");
  if (proposal) {
    const json = proposal.value;
    proposal.remove();
    applyProposal(json);
  } else if (!dialog.open && body.firstElementChild) dialog.showModal();
});

// Comparing every route costs several evaluations, so it waits for a pause and for the panel to be in view.
let routesFor = null;
let inView = false;
let pause = null;

function refreshRoutes() {
  if (!inView || routesFor === sheetText()) return;
  routesFor = sheetText();
  htmx.ajax("POST", address("routes"), { source: routes, target: routes });
}

routes.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (!detail.successful) routesFor = null;
  routes.classList.toggle("stale", routesFor !== sheetText());
});
new IntersectionObserver((entries) => {
  inView = entries.at(-1).isIntersecting;
  refreshRoutes();
}).observe(routes);
events.addEventListener("change", () => routes.classList.toggle("stale", routesFor !== sheetText()));
events.addEventListener("saved", () => {
  clearTimeout(pause);
  pause = setTimeout(refreshRoutes, ROUTES_PAUSE_MS);
});
