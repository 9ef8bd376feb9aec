// The planning page. A change of the plan asks for a tour, and both are drawn.

import { byId, element } from "./dom.js";
import { drawDownloads } from "./files.js";
import { drawList } from "./list.js";
import { drawMap, showAllStops } from "./map.js";
import { canUndo, clear, onChange, plan, undo } from "./plan.js";
import "./search.js";
import { sentence, site } from "./server.js";
import { drawSettings } from "./settings.js";
import { onTour, solve, tour } from "./tour.js";

const statusTexts = {
  empty: () => (site.positions ? "Click the map, search or load a list to add stops." : "Search for a node by its id, or load a list, to add stops."),
  solving: () => "Finding the best tour…",
  solved: () => tour.answer.directions.summary,
  failed: () => tour.error.message,
};

function drawOutcome() {
  Object.assign(byId("status"), { textContent: statusTexts[tour.state](), className: tour.state });
  document.body.classList.toggle("stale", tour.state !== "solved");
  const warnings = tour.state === "solved" ? tour.answer.tour_warnings : [], box = byId("warnings");
  box.hidden = !warnings.length;
  box.firstElementChild.textContent = warnings.length === 1 ? "1 thing to check" : `${warnings.length} things to check`;
  box.lastElementChild.replaceChildren(...warnings.map((warning) => element("li", {}, sentence(warning))));
}

function planChanged() {
  byId("undo").disabled = !canUndo();
  byId("clear").disabled = !plan.stops.length && !plan.closures.length;
  drawSettings();
  solve();
}

[drawOutcome, drawList, drawMap, drawDownloads].forEach(onTour);
onChange(planChanged);
byId("undo").addEventListener("click", undo);
byId("clear").addEventListener("click", clear);
showAllStops();
planChanged();
