// The plan: what the user has entered. It is kept in the browser, for each map apart.

import { notify } from "./dom.js";
import { site } from "./server.js";

// A stop has a key that never changes, an id, fields, and a node or a position `at` or both.
// start and end are keys, or one of the words of the page's two lists. settings has those that differ from the server's.
const blank = () => ({ stops: [], start: "first", end: "start", closures: [], settings: {}, keys: 0 });
const storageKey = `graphtsp plan ${site.extent} ${site.nodes}`;

export const plan = Object.assign(blank(), restore());
const earlier = [], listeners = [];

function restore() {
  try {
    return JSON.parse(localStorage.getItem(storageKey));
  } catch {
    return null; // The browser keeps nothing.
  }
}

function changed() {
  try {
    localStorage.setItem(storageKey, JSON.stringify(plan));
  } catch {
    notify("This browser does not keep the plan, so a reload would lose it.", true);
  }
  for (const listener of listeners) listener();
}

export const onChange = (listener) => listeners.push(listener);
export const canUndo = () => earlier.length > 0;

export function change(edit) {
  if (earlier.push(JSON.stringify(plan)) > 100) earlier.shift();
  notify("");
  edit();
  if (typeof plan.start === "number" && !stopOf(plan.start)) plan.start = "first";
  if (typeof plan.end === "number" && !stopOf(plan.end)) plan.end = "start";
  changed();
}

export function undo() {
  notify("");
  Object.assign(plan, JSON.parse(earlier.pop()));
  changed();
}

export const closedShapes = () => ({ areas: plan.closures.flatMap((c) => c.areas ?? []), lines: plan.closures.flatMap((c) => c.lines ?? []) });
export const stopOf = (key) => plan.stops.find((stop) => stop.key === key);

function freeId(wanted, key) {
  const taken = new Set(plan.stops.filter((stop) => stop.key !== key).map((stop) => stop.id));
  let id = wanted;
  for (let n = 2; taken.has(id); n++) id = `${wanted} (${n})`;
  return id;
}

// addStops leaves out a stop that is there already. It reports whether the rest had room.
export function addStops(stops) {
  const identity = (stop) => JSON.stringify([stop.id, stop.node, stop.at]), present = new Set(plan.stops.map(identity));
  const fresh = stops.filter((stop) => !present.has(identity(stop)) && present.add(identity(stop)));
  if (plan.stops.length + fresh.length > site.max_stops) {
    notify(`That would make ${plan.stops.length + fresh.length} stops, and this server plans up to ${site.max_stops}. Nothing was added.`);
    return false;
  }
  change(() => fresh.forEach((stop) => plan.stops.push({ fields: {}, ...stop, id: freeId(stop.id), key: ++plan.keys })));
  return true;
}

export const removeStop = (key) => change(() => (plan.stops = plan.stops.filter((stop) => stop.key !== key)));
export const moveStop = (key, at) => change(() => Object.assign(stopOf(key), { at, node: undefined }));
export const renameStop = (key, id) => change(() => (stopOf(key).id = freeId(id.trim() || stopOf(key).id, key)));
export const clear = () => change(() => Object.assign(plan, { stops: [], closures: [] }));
