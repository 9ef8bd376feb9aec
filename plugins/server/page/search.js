// Searching for a place to add as a stop.

import { byId, element, notify } from "./dom.js";
import { centre, showPlaces } from "./map.js";
import { addStops } from "./plan.js";
import { latest } from "./server.js";

const query = byId("query"), list = byId("found"), askLatest = latest();

function add({ label, node, position }) {
  query.value = "";
  list.replaceChildren();
  query.focus();
  if (addStops([{ id: label, node, at: position }]) && position) showPlaces([position]);
}

async function search() {
  if (!query.value.trim()) {
    askLatest();
    list.replaceChildren();
    return [];
  }
  try {
    const { results } = await askLatest("search", { q: query.value, near: centre() });
    const offer = (place) => element("li", {}, element("button", { type: "button", onclick: () => add(place) }, place.label, element("small", {}, place.kind)));
    list.replaceChildren(...(results.length ? results.map(offer) : [element("li", { className: "hint" }, "Nothing of that name is on this map. Try fewer words, or the street alone.")]));
    return results;
  } catch (error) {
    if (error.name !== "AbortError") notify(error.message);
    return [];
  }
}

query.addEventListener("input", search);
byId("search").addEventListener("submit", async (event) => {
  event.preventDefault();
  const [best] = await search();
  if (best) add(best);
});
byId("search").addEventListener("keydown", (event) => {
  const stations = [query, ...list.querySelectorAll("button")], by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (!by) return;
  event.preventDefault();
  stations[stations.indexOf(event.target) + by]?.focus();
});
