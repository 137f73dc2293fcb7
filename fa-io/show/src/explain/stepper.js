"use strict";
const steps = [...document.querySelectorAll(".step")];
const figures = [...document.querySelectorAll(".figures figure")];
const [previous, next, all, place] = ["previous", "next", "all", "place"].map((id) => document.getElementById(id));
const entries = (text) => text.split(" ").filter(Boolean).map((entry) => entry.split(":"));
const part = (figure, key) => figures[figure].querySelector(`[data-${key.includes("-") ? "move" : "state"}="${key}"]`);
let current = 0;

// The step at which each part first shows, and the last step that is about each figure.
const since = new Map();
const until = figures.map((figure) => Number(figure.dataset.since));
steps.forEach((step, at) => {
  for (const [figure, key] of entries(step.dataset.adds)) {
    const element = part(figure, key);
    if (element && !since.has(element)) since.set(element, at);
  }
  entries(step.dataset.marks).forEach(([figure]) => (until[figure] = at));
});

function show(index) {
  current = Math.max(0, Math.min(steps.length - 1, index));
  steps.forEach((step, at) => step.classList.toggle("current", at === current));
  since.forEach((at, element) => element.classList.toggle("unbuilt", at > current));
  document.querySelectorAll("[data-group]").forEach((state) => state.removeAttribute("data-group"));
  for (const [figure, state, group] of entries(steps[current].dataset.marks)) {
    part(figure, state)?.setAttribute("data-group", group);
  }
  const begun = figures.filter((figure) => Number(figure.dataset.since) <= current);
  const isLit = figures.map((figure) => figure.querySelector("[data-group]") !== null);
  figures.forEach((figure, at) => {
    const isOver = until[at] < current && !begun.slice(-2).includes(figure);
    figure.classList.toggle("away", isOver || !begun.includes(figure));
    figure.classList.toggle("idle", !isLit[at] && isLit.includes(true));
  });
  previous.disabled = current === 0;
  next.disabled = current === steps.length - 1;
  place.textContent = `Step ${current + 1} of ${steps.length}`;
}

previous.onclick = () => show(current - 1);
next.onclick = () => show(current + 1);
all.onclick = () => {
  all.textContent = document.body.classList.toggle("stepping") ? "Show all" : "One at a time";
};
document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (move && !event.altKey && !event.metaKey && !event.ctrlKey) {
    event.preventDefault();
    show(current + move);
  }
});
document.querySelector("nav").hidden = false;
document.body.classList.add("stepping");
show(0);
