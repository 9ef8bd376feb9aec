// The list of stops, in the order of the tour. Those that failed come first.

import { byId, element, setValue } from "./dom.js";
import { showStop } from "./map.js";
import { change, plan, removeStop, renameStop, stopOf } from "./plan.js";
import { choose, lookOf, tour } from "./tour.js";

const rows = new Map(), list = byId("stops");
const windowFields = ["earliest", "latest", "service"];
const fieldCalled = (stop, name) => Object.keys(stop.fields).find((own) => own.trim().toLowerCase() === name) ?? name;

function shift(key, by) {
  const from = plan.stops.indexOf(stopOf(key));
  change(() => plan.stops.splice(Math.max(from + by, 0), 0, ...plan.stops.splice(from, 1)));
}

function newRow(key) {
  const row = byId("stop").content.firstElementChild.cloneNode(true);
  const on = (selector, type, listener) => row.querySelector(selector).addEventListener(type, listener);
  on(".number", "click", () => {
    choose(key);
    showStop(key);
  });
  on(".name", "change", (event) => {
    delete event.target.dataset.set;
    renameStop(key, event.target.value);
  });
  on(".more", "click", () => choose(tour.chosen === key ? null : key));
  on(".remove", "click", () => {
    ((row.nextElementSibling ?? row.previousElementSibling)?.querySelector(".remove") ?? byId("undo")).focus();
    removeStop(key);
  });
  on(".window", "change", ({ target }) => change(() => {
    const stop = stopOf(key), name = fieldCalled(stop, target.name);
    if (target.value.trim()) stop.fields[name] = target.value.trim();
    else delete stop.fields[name];
  }));
  on(".order", "click", ({ target }) => target.dataset.move && shift(key, Number(target.dataset.move)));
  return row;
}

function fillRow(row, stop) {
  const part = (selector) => row.querySelector(selector), { visit, number, classes } = lookOf(stop.key);
  for (const [name, on] of Object.entries(classes)) row.classList.toggle(name, on);
  part(".number").textContent = number;
  part(".more").ariaLabel = `Details of ${stop.id}`;
  part(".remove").ariaLabel = `Remove ${stop.id}`;
  setValue(part(".name"), stop.id);
  const back = visit?.place === 0 && tour.answer.closed && tour.answer.order.length > 1 ? tour.answer.directions.visits.at(-1) : null;
  part(".leg").textContent = [visit?.leg, visit?.times, back && `the way back: ${back.leg}`, back?.times].filter(Boolean).join(" · ");
  part(".reason").textContent = classes.failed ? `This stop ${tour.failed.get(stop.key).replace(" away", " from the nearest road")}.` : "";
  part(".more").ariaExpanded = classes.chosen;
  if ((part(".details").hidden = !classes.chosen)) return;
  part(".window").hidden = !plan.settings.time;
  part(".order").hidden = !plan.settings.keep_order;
  for (const name of windowFields) setValue(part(`[name=${name}]`), stop.fields[fieldCalled(stop, name)] ?? "");
  const edited = plan.settings.time ? windowFields.map((name) => fieldCalled(stop, name)) : [];
  const columns = Object.entries(stop.fields).filter(([name, value]) => value && !edited.includes(name));
  part(".columns").replaceChildren(...columns.map(([name, value]) => element("li", {}, element("small", {}, `${name}: `), value)));
  part(".way").replaceChildren(...((back ?? visit)?.instructions ?? []).map(({ text, length = "" }) => element("li", {}, text, element("small", {}, length))));
}

let lastChosen;

export function drawList() {
  const rank = ({ key }) => (tour.failed.has(key) ? -1 : plan.settings.keep_order ? 0 : (tour.visits.get(key)?.place ?? plan.stops.length));
  const stops = [...plan.stops].sort((a, b) => rank(a) - rank(b)), keys = new Set(stops.map((stop) => stop.key)), focused = document.activeElement;
  for (const [key, row] of rows) {
    if (!keys.has(key) && rows.delete(key)) row.remove();
  }
  const ordered = stops.map((stop) => rows.get(stop.key) ?? rows.set(stop.key, newRow(stop.key)).get(stop.key));
  // The row with the focus stays put and the others move round it, since a row that moves loses the focus.
  const fixed = ordered.findIndex((row) => row.contains(focused));
  if (ordered.some((row, i) => list.children[i] !== row)) {
    list.prepend(...ordered.slice(0, Math.max(fixed, 0)));
    list.append(...ordered.slice(fixed + 1));
  }
  stops.forEach((stop, i) => fillRow(ordered[i], stop));
  if (tour.chosen !== lastChosen) rows.get((lastChosen = tour.chosen))?.scrollIntoView({ block: "nearest" });
}
