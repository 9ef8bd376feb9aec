
// What a view of the map shows at its own scale: names, arrows and the scale bar. A view has the map's
// point x, y at its centre, so many map units to a pixel, and a width and height in pixels.
const map = document.getElementById("map");
const whole = { x: 0, y: 0, width: map.viewBox.baseVal.width, height: map.viewBox.baseVal.height };
const metresPerUnit = Number(map.dataset.metres);
const legs = [...map.querySelectorAll(".leg")];
const stops = [...map.querySelectorAll(".stop")].reverse();
const pointOf = (stop) => stop.getAttribute("transform").match(/-?[\d.]+/g).map(Number);
const stopPoints = stops.map(pointOf);
const legLines = legs.map((leg, i) => linesOf(leg.querySelector(".line"))[0] ?? [stopPoints[i]]);
const streets = [...map.querySelectorAll(".streets path")].map((path) => {
  const lines = linesOf(path);
  return { path, name: path.dataset.name, lines: path.dataset.name ? joinLines(lines) : lines, box: boxOf(lines.flat()) };
});

// linesOf reads a path, each line of which is a point and then moves from it.
function linesOf(path) {
  return path.getAttribute("d").split("M").slice(1).map((line) => {
    let x = 0, y = 0;
    return line.split(/[l ]/).map((pair) => pair.split(",")).map(([dx, dy]) => [(x += Math.round(dx * 100)) / 100, (y += Math.round(dy * 100)) / 100]);
  });
}

function boxOf(points) {
  let [left, top] = points[0], [right, bottom] = points[0];
  for (const [x, y] of points) [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
  return { x: left, y: top, width: right - left, height: bottom - top };
}

// viewOf fits a box into so many pixels. It comes no closer than shows a street's surroundings.
function viewOf(box, width, height, padding) {
  const across = (length, pixels) => length / Math.max(pixels - 2 * padding, pixels / 2, 1);
  const unit = Math.max(across(box.width, width), across(box.height, height), metresPerUnit ? 0.5 / metresPerUnit : 0.2);
  return { x: box.x + box.width / 2, y: box.y + box.height / 2, unit, width, height };
}

function areaOf({ x, y, unit, width, height }) {
  return { x: x - (width * unit) / 2, y: y - (height * unit) / 2, width: width * unit, height: height * unit };
}

function meets(a, b) {
  return a.x <= b.x + b.width && b.x <= a.x + a.width && a.y <= b.y + b.height && b.y <= a.y + a.height;
}

function shape(parent, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(map.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function frame(svg, scaleBar, view) {
  svg.setAttribute("viewBox", Object.values(areaOf(view)).join(" "));
  svg.style.setProperty("--unit", view.unit);
  const metresPerPixel = metresPerUnit * view.unit;
  svg.classList.toggle("close", metresPerPixel > 0 && metresPerPixel < 3);
  if ((scaleBar.hidden = !metresPerPixel)) return;
  const [short, long] = "imperial" in map.dataset ? [["ft", 0.3048], ["mi", 1609.344]] : [["m", 1], ["km", 1000]];
  const [name, metres] = 100 * metresPerPixel >= long[1] ? long : short;
  const most = (100 * metresPerPixel) / metres, power = 10 ** Math.floor(Math.log10(most));
  const length = Number((power * [5, 2, 1].find((factor) => factor === 1 || power * factor <= most)).toPrecision(1));
  scaleBar.style.width = `${(length * metres) / metresPerPixel}px`;
  scaleBar.textContent = `${length} ${name}`;
}

// drawSigns lays names and arrows for the whole tour, or for one leg. The streets that are driven get their names first.
function drawSigns(svg, view, leg) {
  for (const old of svg.querySelectorAll(".signs")) old.remove();
  const under = (selector) => svg.insertBefore(shape(svg, "g", { class: "signs" }), svg.querySelector(selector));
  const layers = { text: under(legs[leg] ? ".stops" : ".legs"), path: under(".stops") }, area = areaOf(view);
  const toScreen = (line) => line.map(([x, y]) => [(x - area.x) / view.unit, (y - area.y) / view.unit]);
  function sign({ x, y, angle }, tag, attributes) {
    const transform = `translate(${area.x + x * view.unit} ${area.y + y * view.unit}) rotate(${(angle * 180) / Math.PI})`;
    return shape(shape(layers[tag], "g", { transform }), tag, { class: "mark", ...attributes });
  }
  const picked = legLines[leg], lines = picked ? [picked] : legLines;
  for (const line of lines) {
    for (const spot of spotsAlong(toScreen(line), 70, 26, view.width, view.height)) {
      if (spot) sign(spot, "path", picked ? { d: "M10,0-7,8-3,0-7-8z", fill: "#0550ae" } : { d: "M8,0-6,6-2,0-6-6z", fill: "#b3200f" });
    }
  }
  shrinkCrowdedStops(svg, toScreen, view);
  const driven = new Set(lines.flat().map(String));
  const named = streets.filter((street) => street.name && meets(street.box, area)).map((street) => ({
    name: street.name, lines: street.lines.map(toScreen), shared: new Set(street.lines.flat().map(String).filter((point) => driven.has(point))).size,
  }));
  named.push({ lines: lines.map(toScreen), shared: 1.5 }); // A street that merely crosses the tour shares one point.
  for (const street of named) street.overhangs = picked && street.shared > 1;
  named.sort((a, b) => b.shared - a.shared);
  const obstacles = toScreen(picked ? [picked[0], picked.at(-1)] : stopPoints);
  for (const spot of placeNames(named, view.width, view.height, obstacles)) sign(spot, "text", { y: picked ? -9 : -6 }).textContent = spot.name;
}

// shrinkCrowdedStops leaves only a dot of a stop that would cover the number of another. Those that share a place stand side by side.
function shrinkCrowdedStops(svg, toScreen, { width, height }) {
  const shown = [...svg.querySelectorAll(".stop")].reverse().map((stop) => {
    const [[x, y]] = toScreen([pointOf(stop)]);
    return { stop, at: [x + Number(stop.querySelector("circle").getAttribute("cx")), y] };
  }).filter(({ at: [x, y] }) => x > -20 && y > -20 && x < width + 20 && y < height + 20);
  shown.sort((a, b) => b.stop.matches(".picking .end") - a.stop.matches(".picking .end"));
  crowded(shown.map(({ at }) => at), 2 * stops[0].querySelector("circle").getAttribute("r") - 1).forEach((is, i) => shown[i].stop.classList.toggle("dot", is));
}

// pickOut draws a copy of one leg over the others, which fade. No leg has the number -1.
function pickOut(leg) {
  map.querySelector(".picked")?.remove();
  map.classList.toggle("picking", leg in legs);
  stops.forEach((stop, i) => stop.classList.toggle("end", i === leg || i === (leg + 1) % stops.length));
  if (!legs[leg]) return;
  const copy = shape(legs[leg].parentNode, "g", { class: "picked" });
  copy.append(legs[leg].querySelector(".line").cloneNode());
}

// figureOf draws a map for paper, of one leg or else of the whole tour.
function figureOf(leg, width, height) {
  const view = legs[leg] ? viewOf(boxOf(legLines[leg]), width, height, 24) : viewOf(whole, width, height, 0);
  const figure = document.createElement("figure"), svg = shape(figure, "svg", { width, height });
  const layer = (selector) => svg.appendChild(map.querySelector(selector).cloneNode());
  const copies = (elements) => elements.map((element) => element.cloneNode(true));
  layer(".streets").append(...copies(streets.filter((street) => meets(street.box, areaOf(view))).map((street) => street.path)));
  if (legs[leg]) shape(layer(".legs"), "g", { class: "picked" }).append(legs[leg].querySelector(".line").cloneNode());
  else svg.append(...copies([...map.querySelectorAll(".legs, .passed, .label")]));
  layer(".stops").append(...copies(legs[leg] ? [stops[leg], stops[(leg + 1) % stops.length]] : [...stops].reverse()));
  if (!legs[leg]) svg.querySelector(".picked")?.remove();
  frame(svg, figure.appendChild(Object.assign(document.createElement("div"), { className: "scale" })), view);
  drawSigns(svg, view, leg);
  return figure;
}
