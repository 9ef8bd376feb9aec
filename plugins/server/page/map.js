// The stops, the closures and the tour on the map.

import { byId, element } from "./dom.js";
import { addStops, change, closedShapes, moveStop, plan, removeStop, stopOf } from "./plan.js";
import { extent, map, signLayer, streetNear, streetZoom, toLatLng, toPosition, toScreen } from "./streets.js";
import { choose, lookOf, tour } from "./tour.js";

const pen = (color, weight) => L.polyline([], { color, weight, pane: "tour", interactive: false }).addTo(map);
const line = pen("#d7301f", 4), pickedLine = pen("#0550ae", 6);
const closures = L.geoJSON(null, { style: { color: "#24292f", weight: 3, fillOpacity: 0.3 }, interactive: false }).addTo(map);
const layArrows = signLayer("tour", "arrows"), pins = new Map();

// legTo returns the line of the leg that arrives at a stop. That of the start is the way back.
function legTo(key) {
  const { geometry, leg_starts: starts } = tour.answer ?? {}, visit = lookOf(key).visit;
  if (!geometry || !visit || (!visit.place && !tour.answer.closed)) return [];
  const leg = (visit.place || starts.length) - 1;
  return geometry.coordinates.slice(starts[leg], (starts[leg + 1] ?? Infinity) + 1);
}

function drawArrows() {
  const { x: width, y: height } = map.getSize();
  const spots = [...spotsAlong(toScreen(tour.answer?.geometry?.coordinates ?? []), 90, 30, width, height)].filter(Boolean);
  layArrows(spots, () => {
    const arrow = L.SVG.create("path");
    arrow.setAttribute("d", "M8,0-6,6-2,0-6-6z");
    return arrow;
  });
}

// shrinkCrowdedPins leaves only a dot of a stop that would cover the number of a more important one.
function shrinkCrowdedPins() {
  const weight = (pin) => [".chosen", ".failed", ".first"].filter((look) => pin.getElement().matches(look)).length;
  const all = [...pins.values()].sort((a, b) => weight(b) - weight(a));
  crowded(toScreen(all.map((pin) => toPosition(pin.getLatLng()))), 22).forEach((is, i) => {
    all[i].getElement().classList.toggle("dot", is);
    all[i].setZIndexOffset(is ? -1000 : 1000 * weight(all[i]));
  });
}

const nudges = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] };

function newPin({ key, at }) {
  const pin = L.marker(toLatLng(at), { draggable: true, icon: L.divIcon({ className: "pin", iconSize: [28, 28] }) }).addTo(map);
  pin.bindTooltip(() => element("span", {}, stopOf(key).id), { direction: "top", offset: [0, -14] });
  pin.on("click", () => choose(key));
  pin.on("dragstart", () => (pin.held = true));
  pin.on("dragend", () => {
    pin.held = false;
    moveStop(key, toPosition(pin.getLatLng()));
  });
  pin.on("keydown", ({ originalEvent: event }) => {
    if (event.key === "Enter") choose(key);
    else if (nudges[event.key]) moveStop(key, toPosition(map.unproject(map.project(pin.getLatLng()).add(nudges[event.key]))));
    else if (event.key === "Delete" || event.key === "Backspace") removeStop(key);
    else return;
    L.DomEvent.stop(event);
    if (!stopOf(key)) byId("map").focus();
  });
  return pin;
}

export function drawMap() {
  const placed = new Map(plan.stops.filter((stop) => stop.at).map((stop) => [stop.key, stop]));
  for (const [key, pin] of pins) {
    if (!placed.has(key) && pins.delete(key)) pin.remove();
  }
  for (const [key, stop] of placed) {
    const pin = pins.get(key) ?? pins.set(key, newPin(stop)).get(key), icon = pin.getElement(), { number, classes } = lookOf(key);
    if (!pin.held) pin.setLatLng(toLatLng(stop.at));
    icon.textContent = number;
    icon.ariaLabel = `${stop.id}. Arrow keys move this stop, and Delete removes it.`;
    for (const [name, on] of Object.entries(classes)) icon.classList.toggle(name, on);
  }
  line.setLatLngs((tour.answer?.geometry?.coordinates ?? []).map(toLatLng));
  pickedLine.setLatLngs(legTo(tour.chosen).map(toLatLng));
  const { areas, lines } = closedShapes();
  closures.clearLayers().addData([{ type: "MultiPolygon", coordinates: areas }, { type: "MultiLineString", coordinates: lines }].filter((shape) => shape.coordinates.length));
  drawArrows();
  shrinkCrowdedPins();
}

export function showPlaces(positions) {
  if (positions.length) map.fitBounds(positions.map(toLatLng), { padding: [36, 36], maxZoom: streetZoom, animate: false });
}

// A stop that lies far off the map would shrink the rest to a dot.
export const showAllStops = () => showPlaces(plan.stops.map((stop) => stop.at).filter((at) => at && extent.pad(0.2).contains(toLatLng(at))));
export const showStop = (key) => showPlaces([...legTo(key), stopOf(key).at].filter(Boolean));
export const centre = () => toPosition(map.getCenter());

// place adds a stop or, if the button for that is down, closes what lies within a few pixels.
function place(latLng) {
  const name = streetNear(latLng), button = byId("close-road");
  if (button.ariaPressed !== "true") return addStops([{ id: name ?? "Stop", at: toPosition(latLng) }]);
  button.ariaPressed = false;
  const corners = [[-6, -6], [-6, 6], [6, 6], [6, -6], [-6, -6]].map((corner) => toPosition(map.unproject(map.project(latLng).add(corner))));
  change(() => plan.closures.push({ name: name ?? "A spot", areas: [[corners]] }));
}

map.on("click", (event) => place(event.latlng));
map.on("keydown", ({ originalEvent: event }) => event.key === "Enter" && event.target === byId("map") && place(map.getCenter()));
map.on("moveend", drawArrows).on("zoomend", shrinkCrowdedPins);
