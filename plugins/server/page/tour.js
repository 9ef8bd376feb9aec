// Asks for the tour of the plan, and holds the answer.

import { closedShapes, plan, stopOf } from "./plan.js";
import { latest, site } from "./server.js";

// answer is the last that came, and stays while another is sought or fails. visits and failed are by the stops' keys.
export const tour = { state: "empty", answer: null, error: null, visits: new Map(), failed: new Map(), chosen: null };
const listeners = [], askLatest = latest();

export const onTour = (listener) => listeners.push(listener);

function update(news) {
  Object.assign(tour, news);
  for (const listener of listeners) listener();
}

// choose picks out a stop and the leg that leads there, or nothing.
export const choose = (key) => update({ chosen: key });

function stopRequest({ id, node, at, fields }) {
  const [x, y] = site.geographic ? ["lon", "lat"] : ["x", "y"];
  return node ? { id, node, fields } : { id, [x]: at[0], [y]: at[1], fields };
}

function request() {
  const { time, date, service, speed, allow_late, tolls, motorways, streets = "", height, width, length, weight, max_snap, ...plain } = plan.settings;
  const names = streets.split("\n").map((name) => name.trim()).filter(Boolean);
  const sizes = Object.entries({ height, width, length, weight }).map(([name, size]) => [name, size ?? site.settings[name]]).filter(([, size]) => size);
  return {
    ...plain,
    stops: plan.stops.map(stopRequest),
    start: (plan.start === "first" && plan.end === "any" ? plan.stops[0] : startOfPath())?.id,
    end: plan.end === plan.start ? undefined : stopOf(plan.end)?.id,
    open: plan.end === "any",
    ...(time && { depart: date ? `${date} ${time}` : time, service: service && Math.round(service * 60), speed: speed && `${speed}km/h`, allow_late }),
    avoid_where: [...(tolls ? ["toll=yes"] : []), ...(motorways ? ["highway=motorway", "highway=motorway_link"] : []), ...names.map((name) => `name=${name}`)],
    avoid: plan.closures.length ? closedShapes() : undefined,
    vehicle: sizes.length ? sizes.map((pair) => pair.join("=")).join(",") : undefined,
    max_snap: max_snap && Number(max_snap),
    skip_failed: true,
    directions: true,
    geometry: site.positions,
  };
}

// A closed tour starts at its first stop unasked, which lets the next take over if that one fails.
function startOfPath() {
  if (plan.start === "first" && stopOf(plan.end)) return plan.stops.find((stop) => stop.key !== plan.end);
  return stopOf(plan.start);
}

// solve returns the answer, or nothing if it failed or the plan has moved on.
export async function solve(more = {}) {
  const keys = new Map(plan.stops.map((stop) => [stop.id, stop.key]));
  const failures = (failed = []) => new Map(failed.map(({ id, reason }) => [keys.get(id), reason]));
  if (!keys.size) {
    askLatest();
    return update({ state: "empty", answer: null, visits: new Map(), failed: new Map() });
  }
  update({ state: "solving" });
  try {
    const answer = await askLatest("solve", {}, { method: "POST", body: JSON.stringify({ ...request(), ...more }) });
    const visits = new Map(answer.order.map((id, place) => [keys.get(id), { place, ...answer.directions.visits[place] }]));
    update({ state: "solved", answer, visits, failed: failures(answer.failed) });
    return answer;
  } catch (error) {
    if (error.name !== "AbortError") update({ state: "failed", error, failed: failures(error.failed) });
  }
}

// lookOf tells how the list and the map show a stop.
export function lookOf(key) {
  const failed = tour.failed.has(key), visit = failed ? undefined : tour.visits.get(key);
  return {
    visit,
    number: failed ? "!" : visit ? visit.place + 1 : "·",
    classes: { failed, first: visit?.place === 0, unplanned: !visit && !failed, late: Boolean(visit?.late), chosen: key === tour.chosen },
  };
}
