
// Stepping through the stops, and printing them.
const visits = [...document.querySelectorAll(".visit")];
const [previous, next] = ["previous", "next"].map((id) => document.getElementById(id));
let current = 0;

// goTo shows a visit and the leg that leads there. The start shows the whole tour.
function goTo(index) {
  if (!visits[index]) return;
  [current, pickedLeg] = [index, index - 1];
  visits.forEach((visit, i) => {
    visit.classList.toggle("current", i === index);
    visit.querySelector("button").setAttribute("aria-expanded", i === index);
  });
  markTurn(null);
  pickOut(pickedLeg);
  if (index > 0) fit(boxOf(legLines[pickedLeg]), 40);
  else fit(whole, 0);
  document.querySelector("main").scrollTop = index > 0 ? visits[index].offsetTop : 0;
  previous.setAttribute("aria-disabled", index === 0);
  next.setAttribute("aria-disabled", index === visits.length - 1);
  document.getElementById("place").value = index === stops.length ? "Back to the start" : `Stop ${index + 1} of ${stops.length}`;
  // The address keeps the place, for a driver who comes back from another app.
  if (index > 0 || location.hash) location.replace(`#${index + 1}`);
}

function markTurn(instruction) {
  document.querySelector(".shown")?.classList.remove("shown");
  document.getElementById("turn")?.remove();
  if (!instruction?.dataset.at) return;
  instruction.classList.add("shown");
  shape(shape(map, "g", { id: "turn", transform: `translate(${instruction.dataset.at})` }), "circle", { class: "mark", r: 7 });
  fit(boxOf([instruction.dataset.at.split(",").map(Number)]), 0);
}

visits.forEach((visit, index) => {
  visit.querySelector("button").addEventListener("click", () => goTo(index));
  visit.querySelector("ol")?.addEventListener("click", (event) => markTurn(event.target.closest("[data-at]")));
});
stops.forEach((stop, index) => stop.addEventListener("click", () => dragged < 8 && goTo(index)));
const steps = { p: () => goTo(current - 1), n: () => goTo(current + 1) };
previous.addEventListener("click", steps.p);
next.addEventListener("click", steps.n);
addEventListener("keydown", obey(steps));

// Apple's devices know no geo: links.
if (/iPhone|iPad|Macintosh/.test(navigator.userAgent)) {
  for (const link of document.querySelectorAll(".navigate")) link.href = link.href.replace(/^geo:.*\?q=/, "maps://?daddr=");
}

// The maps for paper are sized in pixels to fit both A4 and Letter.
addEventListener("beforeprint", () => {
  for (const figure of document.querySelectorAll("figure")) figure.remove();
  const width = 690, overview = figureOf(-1, width, Math.min(780, Math.ceil((width * whole.height) / whole.width)));
  overview.append(document.querySelector("footer").cloneNode(true));
  document.querySelector("header").append(overview);
  const mapped = document.getElementById("itinerary").classList.toggle("mapped", metresPerUnit > 0 && document.getElementById("leg-maps").checked);
  if (mapped) legs.forEach((_, leg) => visits[leg + 1].append(figureOf(leg, 300, 210)));
});
document.getElementById("print").addEventListener("click", () => print());

document.body.classList.add("scripted");
document.getElementById("leg-maps").parentNode.hidden = !metresPerUnit;
const linked = () => (visits[location.hash.slice(1) - 1] ? location.hash.slice(1) - 1 : 0);
addEventListener("hashchange", () => linked() !== current && goTo(linked()));
goTo(linked());
