// The map itself: Leaflet, with the server's streets or the user's tiles.

import { element, notify } from "./dom.js";
import { latest, site } from "./server.js";

export const toLatLng = ([x, y]) => L.latLng(y, x);
export const toPosition = ({ lat, lng }) => [lng, lat].map((value) => Number(value.toFixed(site.geographic ? 7 : 6)));

export const extent = L.latLngBounds(toLatLng(site.extent.slice(0, 2)), toLatLng(site.extent.slice(2)));
export const map = L.map("map", {
  doubleClickZoom: false, zoomSnap: 0.25, zoomDelta: 1,
  ...(site.geographic ? { maxZoom: 20 } : { crs: L.CRS.Simple, minZoom: -30, maxZoom: 30 }),
}).fitBounds(extent);
if (!site.geographic) map.setMaxZoom(Math.max(map.getZoom() + 4, site.on_earth ? 3 : map.getZoom() + 10));
export const streetZoom = map.getMaxZoom() - 3;
for (const [name, order] of Object.entries({ streets: 300, names: 310, tour: 420 })) map.createPane(name).style.zIndex = order;

// Leaflet takes a credit for HTML.
for (const credit of new Set([site.credit, site.tiles_credit].filter(Boolean))) map.attributionControl.addAttribution(element("span", {}, credit).innerHTML);
if (site.geographic) L.control.scale().addTo(map);
if (site.tiles) L.tileLayer(site.tiles, { maxNativeZoom: 19, maxZoom: 20 }).addTo(map);

// signLayer returns a function that lays signs, each at {x, y, angle} in pixels, over the present view.
export function signLayer(pane, className) {
  const svg = L.SVG.create("svg"), layer = L.svgOverlay(svg, map.getBounds(), { pane, className }).addTo(map);
  return (spots, make) => {
    svg.setAttribute("viewBox", `0 0 ${map.getSize().x} ${map.getSize().y}`);
    svg.replaceChildren(...spots.map((spot) => {
      const sign = make(spot);
      sign.setAttribute("transform", `translate(${spot.x} ${spot.y}) rotate(${(spot.angle * 180) / Math.PI})`);
      return sign;
    }));
    layer.setBounds(map.getBounds());
  };
}

export function toScreen(line) {
  const origin = map.getPixelBounds().min;
  return line.map((position) => map.project(toLatLng(position))).map(({ x, y }) => [x - origin.x, y - origin.y]);
}

const renderer = L.canvas({ pane: "streets", padding: 0.4 });
const pens = ["#aab1ba", "#c9ccd1", "#dcdfe3"].map((color) => L.polyline([], { color, renderer, interactive: false }));
const layNames = signLayer("names", "street-names"), askLatest = latest();
let loaded = { area: null, complete: false, streets: [] };

function drawNames() {
  const zoom = map.getZoom() - streetZoom, view = map.getBounds(), { x: width, y: height } = map.getSize();
  pens.forEach((pen, rank) => pen.setStyle({ weight: [2, 1, 1][rank] * (zoom > -1 ? [4, 5, 2.5][rank] : zoom > -2.5 ? [2, 2.5, 1][rank] : 1) }));
  const shown = loaded.streets.filter((street) => street.area.intersects(view)).map(({ name, lines }) => ({ name, lines: lines.map(toScreen) }));
  layNames(placeNames(shown, width, height, []), ({ name }) => {
    const text = Object.assign(L.SVG.create("text"), { textContent: name });
    text.setAttribute("y", -5);
    return text;
  });
}

async function showStreets() {
  if (!loaded.complete || !loaded.area.contains(map.getBounds())) {
    const area = map.getBounds().pad(0.3), { lines, names, ranks, complete } = await askLatest("roads", { box: area.toBBoxString() });
    pens.forEach((pen, rank) => pen.setLatLngs(lines.filter((_, i) => ranks[i] === rank).map((line) => line.map(toLatLng))));
    const byName = new Map();
    names.forEach((name, i) => name && (byName.get(name) ?? byName.set(name, []).get(name)).push(lines[i]));
    const streets = [...byName].map(([name, pieces]) => ({ name, lines: joinLines(pieces), area: L.latLngBounds(pieces.flat().map(toLatLng)) }));
    loaded = { area, complete, streets };
  }
  if (!site.tiles) drawNames();
}

// streetNear names the street nearest to a place in view, if one is close.
export function streetNear(latLng) {
  const point = map.latLngToContainerPoint(latLng);
  let best = { distance: 60 };
  for (const { name, lines } of loaded.streets) {
    for (const line of lines.map(toScreen)) {
      for (let i = 1; i < line.length; i++) {
        const distance = L.LineUtil.pointToSegmentDistance(point, L.point(line[i - 1]), L.point(line[i]));
        if (distance < best.distance) best = { distance, name };
      }
    }
  }
  return best.name;
}

if (!site.tiles) [...pens].reverse().forEach((pen) => pen.addTo(map));
const refresh = () => showStreets().catch((error) => error.name === "AbortError" || notify(error.message));
map.on("moveend", refresh);
refresh();
