// Keeps the list of stops, and asks the server for their tour.

import { MapView } from "./map.js";

const SETTLE_MS = 200;
const element = (id) => document.getElementById(id);
const number = (value) => value.toLocaleString(undefined, { maximumSignificantDigits: 6 });

function say(text, failed = false) {
  element("status").textContent = text;
  element("status").classList.toggle("failed", failed);
}

// Returns a fetch of JSON that drops its own earlier call, which also ends that work on the server.
function latestOnly() {
  let call;
  const ask = async (path, options) => {
    ask.cancel();
    call = new AbortController();
    const response = await fetch(path, { ...options, signal: call.signal });
    const body = await response.json();
    if (!response.ok) throw new Error(body.message);
    return body;
  };
  ask.cancel = () => call?.abort();
  return ask;
}

function showFailure(error) {
  if (error.name !== "AbortError") say(error.message, true);
}

const askRoads = latestOnly();
const askTour = latestOnly();

function showTour(map, report) {
  const unit = report.unit ? ` ${report.unit}` : "";
  const proof = report.status === "optimal" ? "proved optimal" : `not proved; at least ${number(report.lower_bound)}${unit}`;
  say([`${number(report.cost)}${unit}, ${proof}`, ...report.warnings].join("\n"));
  map.tour = report.geometry.coordinates;
  const items = report.order.map((id, i) => {
    map.stops.find((stop) => stop.id === id).label = i + 1;
    const item = document.createElement("li");
    item.textContent = i ? `${id}: ${number(report.legs[i - 1].cost)}${unit} further` : `${id}: start`;
    return item;
  });
  element("order").replaceChildren(...items);
  element("return").textContent = report.closed ? `Back to the start: ${number(report.legs.at(-1).cost)}${unit}` : "";
  map.draw();
}

// Until there is a tour, a stop shows the letters by which messages call it.
function solve(map) {
  askTour.cancel();
  map.tour = [];
  for (const stop of map.stops) stop.label = stop.id;
  map.draw();
  element("order").replaceChildren();
  element("return").textContent = "";
  if (map.stops.length < 2) return say(map.stops.length ? "Add another stop." : "Click the map to set the start.");
  say("Solving…");
  const request = { stops: map.stops.map(({ id, at: [x, y] }) => ({ id, x, y })), geometry: true };
  if (!element("closed").checked) Object.assign(request, { start: map.stops[0].id, end: "any" });
  const options = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
  askTour("solve", options).then((report) => showTour(map, report)).catch(showFailure);
}

const letters = (n) => (n >= 26 ? letters(Math.floor(n / 26) - 1) : "") + String.fromCharCode(65 + (n % 26));

// A large map comes in part, so each new view asks for its own roads.
function followView(map) {
  let timer;
  map.onMove = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      askRoads(`roads?box=${encodeURIComponent(map.box)}`).then(({ lines }) => {
        map.roads = lines;
        map.draw();
      }).catch(showFailure);
    }, SETTLE_MS);
  };
}

function start(view) {
  if (!view.lines.length) return say("This graph has no coordinates to draw. POST /solve takes its stops by node id.", true);
  const map = new MapView(element("map"), view);
  map.roads = view.lines;
  element("credit").textContent = view.credit ?? "";
  if (!view.complete) followView(map);

  const history = [];
  let added = 0;
  const change = (stops) => {
    history.push(map.stops);
    map.stops = stops;
    solve(map);
  };
  map.onClick = (at, hit) => change(hit ? map.stops.filter((stop) => stop !== hit) : [...map.stops, { id: letters(added++), at }]);
  element("clear").onclick = () => change([]);
  element("undo").onclick = () => {
    map.stops = history.pop() ?? [];
    solve(map);
  };
  element("closed").onchange = () => solve(map);
  element("zoom-in").onclick = () => map.zoom(2);
  element("zoom-out").onclick = () => map.zoom(1 / 2);
  solve(map);
}

askRoads("roads").then(start).catch(showFailure);
