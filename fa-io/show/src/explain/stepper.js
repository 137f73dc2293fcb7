"use strict";
const steps = [...document.querySelectorAll(".step")];
const figures = [...document.querySelectorAll("figure")];
const [previous, next, all, place] = ["previous", "next", "all", "place"].map((id) => document.getElementById(id));
let current = 0;

function show(index) {
  current = Math.max(0, Math.min(steps.length - 1, index));
  steps.forEach((step, at) => step.classList.toggle("current", at === current));
  document.querySelectorAll("[data-group]").forEach((state) => state.removeAttribute("data-group"));
  for (const mark of steps[current].dataset.marks.split(" ").filter(Boolean)) {
    const [figure, state, group] = mark.split(":");
    figures[figure].querySelector(`[data-state="${state}"]`)?.setAttribute("data-group", group);
  }
  const isLit = figures.map((figure) => figure.querySelector("[data-group]") !== null);
  figures.forEach((figure, at) => figure.classList.toggle("idle", !isLit[at] && isLit.includes(true)));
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
