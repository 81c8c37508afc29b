"use strict";
// The page is complete without this script, which only adds browsing and filtering.
document.documentElement.classList.add("js");

const commits = () => [...document.querySelectorAll(".commit[id]")];
const searchTexts = new Map();
let selected = null;

function browse(browser, action) {
  const all = [...browser.querySelectorAll(".witness")];
  const current = browser.querySelector(".current");
  const along = (witness) => all.filter((other) => other.dataset.direction === witness.dataset.direction);
  const next = action === "switch"
    ? all.find((other) => other.dataset.direction !== current.dataset.direction)
    : along(current)[along(current).indexOf(current) + (action === "next" ? 1 : -1)];
  if (!next) return;
  current.classList.remove("current");
  next.classList.add("current");
  const focused = document.activeElement;
  browser.querySelector("[data-action=previous]").disabled = along(next)[0] === next;
  browser.querySelector("[data-action=next]").disabled = along(next).at(-1) === next;
  if (focused.disabled) browser.querySelector("button:enabled").focus();
}

function searchText(commit) {
  if (!searchTexts.has(commit)) {
    // Unchanged lines of the diff are left out, or a class would match every edit made near it.
    const parts = commit.querySelectorAll(".subject, .meta, .gist, ul:not(.warnings) li, pre, .ins, .del");
    searchTexts.set(commit, [commit.id, ...[...parts].map((part) => part.textContent)].join(" ").toLowerCase());
  }
  return searchTexts.get(commit);
}

function applyFilters() {
  const words = document.getElementById("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const verdict = document.getElementById("verdict").value;
  const shown = new Set();
  for (const commit of commits()) {
    const fits = (!verdict || commit.dataset.verdict === verdict) && words.every((word) => searchText(commit).includes(word));
    commit.hidden = !fits;
    if (fits) shown.add(`#${commit.id}`);
  }
  for (const mark of document.querySelectorAll(".chart a")) {
    mark.classList.toggle("faded", !shown.has(mark.getAttribute("href")));
  }
  document.getElementById("shown").textContent = verdict || words.length ? `${shown.size} of ${commits().length}` : "";
  document.getElementById("nothing").hidden = shown.size > 0;
}

function select(fragment) {
  const id = fragment.replace(/^#(c-)?/, "");
  const commit = id.length >= 4 && commits().find((other) => other.id.startsWith(`c-${id}`));
  if (!commit) return;
  if (commit.hidden) {
    document.getElementById("search").value = document.getElementById("verdict").value = "";
    applyFilters();
  }
  selected?.classList.remove("selected");
  selected = commit;
  commit.classList.add("selected");
  commit.open = true;
  commit.scrollIntoView();
  commit.querySelector("summary").focus({ preventScroll: true });
}

function step(distance) {
  const visible = commits().filter((commit) => !commit.hidden);
  const next = visible.includes(selected) ? visible[visible.indexOf(selected) + distance] : visible[0];
  if (!next) return;
  location.hash = next.id;
  select(location.hash);
}

document.addEventListener("click", (event) => {
  const control = event.target.closest("[data-action], [data-step], a[href^='#c-']");
  if (!control) return;
  if (control.dataset.action) browse(control.closest(".browser"), control.dataset.action);
  else if (control.dataset.step) step(Number(control.dataset.step));
  else select(control.getAttribute("href"));
});

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  if (event.key === "j" || event.key === "k") step(event.key === "j" ? 1 : -1);
});

document.addEventListener("input", applyFilters);
window.addEventListener("hashchange", () => select(location.hash));
document.addEventListener("DOMContentLoaded", () => select(location.hash));

window.addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll(".commit:not([open])")];
  folded.forEach((commit) => (commit.open = true));
  window.addEventListener("afterprint", () => folded.forEach((commit) => (commit.open = false)), { once: true });
});
