// The start and the end, the clock, and the rules of the road.

import { byId, element, notify, setValue } from "./dom.js";
import { change, plan } from "./plan.js";
import { site } from "./server.js";

const form = byId("settings"), fields = [...form.querySelectorAll("[name]")];

for (const part of form.querySelectorAll("[data-needs]")) part.hidden = !site[part.dataset.needs];
form.elements.cost.append(...site.costs.map(({ name, label }) => new Option(label, name)));
form.elements.cost.parentNode.hidden = site.costs.length < 2;

const valueOf = (field) => (field.type === "checkbox" ? field.checked : field.value);
const usual = Object.fromEntries(fields.map((field) => [field.name, field.type === "checkbox" ? Boolean(site.settings[field.name]) : String(site.settings[field.name] ?? "")]));

form.addEventListener("submit", (event) => event.preventDefault());
form.addEventListener("change", ({ target }) => {
  if (target.id === "start" || target.id === "end") change(() => (plan[target.id] = Number(target.value) || target.value));
  if (!target.name) return;
  change(() => {
    if (valueOf(target) === usual[target.name] || (target.value === "" && target.tagName !== "SELECT")) delete plan.settings[target.name];
    else plan.settings[target.name] = valueOf(target);
  });
});
byId("close-road").addEventListener("click", ({ target }) => {
  target.ariaPressed = target.ariaPressed !== "true";
  notify(target.ariaPressed === "true" ? "Now click the road on the map, where it is closed." : "", true);
});

function drawEnd(name, words) {
  const choices = [...Object.entries(words), ...plan.stops.map((stop) => [stop.key, stop.id])];
  byId(name).replaceChildren(...choices.map(([value, label]) => new Option(label, value, false, value === plan[name])));
}

export function drawSettings() {
  drawEnd("start", { first: "The first stop", any: "Wherever is best" });
  drawEnd("end", { start: "Back at the start", any: "Wherever is best" });
  for (const field of fields) {
    const value = plan.settings[field.name] ?? usual[field.name];
    if (field.type === "checkbox") field.checked = value;
    else setValue(field, value);
  }
  byId("closures").replaceChildren(...plan.closures.map((closure, i) => {
    const reopen = element("button", { type: "button", ariaLabel: `Open ${closure.name} again`, onclick: () => change(() => plan.closures.splice(i, 1)) }, "Open again");
    return element("li", {}, `Closed: ${closure.name}`, reopen);
  }));
  const [clock, roads] = form.querySelectorAll("summary small");
  const rules = [...roads.closest("details").querySelectorAll("[name]")].filter((field) => field.name in plan.settings).length + plan.closures.length;
  clock.textContent = plan.settings.time ? `leave at ${plan.settings.time}` : "";
  roads.textContent = rules ? `${rules} set` : "";
}
