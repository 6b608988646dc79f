// Small behaviours that every page shares.
import "./entry-grid.js";

function say(text) {
  const box = document.getElementById("trouble");
  if (!box) return;
  box.textContent = text;
  box.hidden = !text;
}

// Signing in again changes the token, so it is read at the moment of sending.
const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1];
document.addEventListener("htmx:configRequest", ({ detail }) => (detail.headers["X-CSRFToken"] = csrfToken()));

// The worksheet reports its own connection; this covers lists, progress and pickers.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  if (detail.elt.matches("[data-reports-trouble]")) return;
  const stale = document.getElementById(detail.elt.dataset.hidesOnTrouble);
  if (stale && (detail.successful || detail.xhr.status)) stale.hidden = !detail.successful;
  if (detail.successful) say("");
  else if (detail.xhr.status === 401) say("You are signed out. Reload the page to sign in again.");
  else if (detail.xhr.status) say(`The server could not answer (${detail.xhr.status}). What you see may be out of date.`);
});
document.addEventListener("htmx:sendError", ({ detail }) => {
  const stale = document.getElementById(detail.elt.dataset.hidesOnTrouble);
  if (stale) stale.hidden = true;
  if (!detail.elt.matches("[data-reports-trouble]")) say("The server cannot be reached. What you see may be out of date.");
});

document.addEventListener("click", async ({ target }) => {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!menu.contains(target) || target.closest("a, button")) menu.open = false;
  }
  target.closest("[data-close]")?.closest("dialog").close();
  const copy = target.closest("[data-copy]");
  if (copy) {
    const input = document.getElementById(copy.dataset.copy);
    input.select();
    if (navigator.clipboard) await navigator.clipboard.writeText(input.value);
    else document.execCommand("copy");
    copy.textContent = "Copied";
  }
});

document.addEventListener("keydown", ({ key }) => {
  const menu = document.querySelector("details.menu[open]");
  if (key === "Escape" && menu) {
    menu.open = false;
    menu.querySelector("summary").focus();
  }
});

// Refusing a large file here saves the upload, and keeps the rest of the form.
document.addEventListener("change", ({ target }) => {
  const limit = target.dataset.maxMb;
  if (!limit) return;
  target.setCustomValidity(target.files[0]?.size > limit * 1e6 ? `The file is too large: the limit is ${limit} MB.` : "");
  target.reportValidity();
});

// The browser cuts a paste that is too long, and says nothing.
document.addEventListener("paste", (event) => {
  const { target, clipboardData, defaultPrevented } = event;
  if (defaultPrevented || !(target.maxLength > 0)) return;
  const kept = target.value.length - (target.selectionEnd - target.selectionStart);
  if (kept + clipboardData.getData("text/plain").length <= target.maxLength) return;
  event.preventDefault();
  target.setCustomValidity(`That is too long to paste: the limit is ${target.maxLength} characters.`);
  target.reportValidity();
  for (const next of ["input", "blur"]) target.addEventListener(next, () => target.setCustomValidity(""), { once: true });
});

// A second click on a slow form would send it twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.method !== "post") return;
  const question = event.submitter?.dataset.confirm;
  if (form.dataset.sent || (question && !confirm(question))) return event.preventDefault();
  form.dataset.sent = "yes";
  const token = form.elements.csrfmiddlewaretoken;
  if (token) token.value = csrfToken() ?? token.value;
  setTimeout(() => delete form.dataset.sent, 2000);
});

// A control that only says what the next one means does not redraw the form around it.
document.addEventListener("change", (event) => event.target.matches("[data-quiet]") && event.stopPropagation(), true);

// A table that is wider than the screen can be scrolled by keyboard too.
htmx.onLoad(() => {
  for (const box of document.querySelectorAll(".table-box")) if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
});
