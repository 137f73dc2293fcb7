// Uses a report as a reader would, and notes what is shown and lit after each action.
{
  const click = (id) => () => document.getElementById(id).click();
  const press = (key) => () => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const fill = (state) => getComputedStyle(state.querySelector("circle")).fill;
  const lines = [() => {}, click("next"), press("ArrowRight"), press("ArrowLeft"), click("previous"), click("all")].map((act) => {
    act();
    const shown = [...document.querySelectorAll(".step")].filter((step) => step.offsetHeight > 0);
    const lit = [...document.querySelectorAll(".state")].filter((state) => fill(state) !== getComputedStyle(document.body).backgroundColor);
    return `${shown.length} shown; ${shown[0].querySelector("h2").textContent}; ${lit.map((state) => state.textContent).join(" ")}`;
  });
  document.body.append(Object.assign(document.createElement("pre"), { id: "seen", textContent: lines.join("\n") }));
}
