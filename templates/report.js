"use strict";
// The page is complete without this script, which only adds browsing and filtering.
document.documentElement.classList.add("js");

const commits = () => [...document.querySelectorAll(".commit[id]")];
const searchTexts = new Map();
let selected = null;

function closeOthers(change) {
  change.closest(".body").querySelectorAll(".change[open]").forEach((other) => (other.open = other === change));
}

// Marks the change's lines in the source diff, and its parts in the class diagram.
function choose(change) {
  const body = change.closest(".body");
  body.querySelectorAll(".chosen").forEach((part) => part.classList.remove("chosen"));
  closeOthers(change);
  body.querySelectorAll(`[data-changes~="${change.dataset.change}"]`).forEach((part) => part.classList.add("chosen"));
  change.classList.add("chosen");
  [change.dataset.old, change.dataset.new].forEach((key, column) => {
    const [file, line] = key.split(":");
    const source = body.querySelector(`.source[data-file="${file}"]`);
    const row = source && [...source.querySelectorAll("tr")].find((it) => it.cells[column].textContent === line);
    if (!row) return;
    row.classList.add("chosen");
    source.open = true;
    const frame = source.querySelector(".scroll");
    frame.scrollTop = row.offsetTop - frame.clientHeight / 3;
  });
}

// A drawing that is wider than the page starts at its first change.
function reveal(commit) {
  commit.querySelectorAll(".change[open]").forEach(choose);
  const canvas = commit.querySelector(".classes .canvas");
  const first = canvas?.querySelector(".type")?.getBoundingClientRect();
  if (first) canvas.scrollLeft += first.left + first.width / 2 - canvas.getBoundingClientRect().left - canvas.clientWidth / 2;
}

function toggled(details) {
  // A closed commit is not laid out, and finding a row in it would force that.
  if (!details.closest(".commit[open]")) return;
  if (details.matches(".commit")) reveal(details);
  else if (details.matches(".change[open]")) choose(details);
  else if (details.matches(".change.chosen")) {
    details.closest(".body").querySelectorAll(".chosen").forEach((part) => part.classList.remove("chosen"));
  }
}

function searchText(commit) {
  if (!searchTexts.has(commit)) {
    // Unchanged lines of the diff are left out, or a class would match every edit made near it.
    const parts = commit.querySelectorAll(".subject, .meta, .gist, .change > summary, .skipped:not(.warnings), .ins, .del");
    searchTexts.set(commit, [commit.id, ...[...parts].map((part) => part.textContent)].join(" ").toLowerCase());
  }
  return searchTexts.get(commit);
}

function applyFilters() {
  const words = document.getElementById("search").value.toLowerCase().split(/\s+/).filter(Boolean);
  const verdict = document.getElementById("verdict").value;
  const className = document.getElementById("class").value;
  const shown = new Set();
  for (const commit of commits()) {
    const fits = (!verdict || commit.dataset.verdict === verdict)
      && (!className || commit.dataset.classes.split(" ").includes(className))
      && words.every((word) => searchText(commit).includes(word));
    commit.hidden = !fits;
    if (fits) shown.add(`#${commit.id}`);
  }
  const isFiltered = Boolean(verdict || className || words.length);
  for (const diagram of document.querySelectorAll(".diagram")) {
    diagram.hidden = isFiltered && !diagram.querySelector(".commit:not([hidden])");
  }
  for (const mark of document.querySelectorAll(".chart a, .strip a")) {
    mark.classList.toggle("faded", !shown.has(mark.getAttribute("href")));
  }
  document.getElementById("shown").textContent = isFiltered ? `${shown.size} of ${commits().length}` : "";
  document.getElementById("nothing").hidden = shown.size > 0;
}

function select(fragment) {
  const id = fragment.slice(1);
  const isNamed = (other) => other.id === id || other.id.split("-")[1].startsWith(id.replace(/^c-/, ""));
  const commit = id.length >= 3 && commits().find(isNamed);
  if ((commit || document.getElementById(id))?.hidden) {
    document.querySelectorAll(".toolbar input, .toolbar select").forEach((control) => (control.value = ""));
    applyFilters();
  }
  if (!commit) return;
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
  // The toggle event comes later, and two witnesses would show until then.
  const summary = event.target.closest(".change > summary");
  if (summary) closeOthers(summary.parentElement);
  const control = event.target.closest("[data-all], [data-step], a[href^='#'], .classes [data-changes]");
  if (!control) return;
  const { all, step: distance, changes } = control.dataset;
  if (all) commits().forEach((commit) => (commit.open = all === "open" && !commit.hidden));
  else if (distance) step(Number(distance));
  else if (changes) {
    const change = control.closest(".body").querySelector(`.change[data-change="${changes.split(" ")[0]}"]`);
    for (let details = change; details; details = details.parentElement.closest("details")) details.open = true;
    if (change) choose(change);
    change?.scrollIntoView({ block: "nearest" });
  } else select(control.getAttribute("href"));
});

document.addEventListener("toggle", (event) => toggled(event.target), true);

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select")) return;
  if (event.key === "j" || event.key === "k") step(event.key === "j" ? 1 : -1);
});

document.addEventListener("input", applyFilters);
window.addEventListener("hashchange", () => select(location.hash));
document.addEventListener("DOMContentLoaded", () => {
  document.querySelectorAll(".commit[open]").forEach(reveal);
  select(location.hash);
});

window.addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll(".commit:not([open]), .rest:not([open])")];
  folded.forEach((commit) => (commit.open = true));
  window.addEventListener("afterprint", () => folded.forEach((commit) => (commit.open = false)), { once: true });
});
