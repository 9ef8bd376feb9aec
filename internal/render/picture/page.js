"use strict";
const map = document.getElementById("map");
const rows = [...document.querySelectorAll("#itinerary li")];
const legs = [...map.querySelectorAll(".leg")];
const stops = [...map.querySelectorAll(".stop")].reverse();
const whole = { x: 0, y: 0, width: map.viewBox.baseVal.width, height: map.viewBox.baseVal.height };

// The view is the map's point at the centre, and the map's units to a screen pixel.
const view = { x: 0, y: 0, unit: 1, moved: false };
const closest = 0.01, farthest = 20, fineArrowsBelow = 0.35;

function show() {
  const width = map.clientWidth * view.unit, height = map.clientHeight * view.unit;
  map.setAttribute("viewBox", `${view.x - width / 2} ${view.y - height / 2} ${width} ${height}`);
  map.style.setProperty("--unit", view.unit);
  map.classList.toggle("close", view.unit < fineArrowsBelow);
  showScale();
}

function showScale() {
  const metresPerPixel = Number(map.dataset.metres) * view.unit;
  if (!(metresPerPixel > 0)) return;
  const most = 120 * metresPerPixel, power = 10 ** Math.floor(Math.log10(most));
  const metres = Number((power * [5, 2, 1].find((factor) => factor === 1 || power * factor <= most)).toPrecision(1));
  const scale = document.getElementById("scale");
  scale.hidden = false;
  scale.style.width = `${metres / metresPerPixel}px`;
  scale.textContent = metres >= 1000 ? `${metres / 1000} km` : `${metres} m`;
}

function fit(box, padding) {
  view.x = box.x + box.width / 2;
  view.y = box.y + box.height / 2;
  const across = (length, pixels) => length / Math.max(pixels - 2 * padding, pixels / 2, 1);
  view.unit = Math.max(across(box.width, map.clientWidth), across(box.height, map.clientHeight), 10 * closest);
  view.moved = box !== whole;
  show();
}

function pan(right, down) {
  view.x -= right * view.unit;
  view.y -= down * view.unit;
  view.moved = true;
  show();
}

// zoom keeps the point under the pointer still, or the centre if there is no pointer.
function zoom(factor, pointer) {
  const unit = Math.min(Math.max(view.unit / factor, closest), farthest);
  if (pointer) {
    const frame = map.getBoundingClientRect();
    view.x += (pointer.clientX - frame.left - frame.width / 2) * (view.unit - unit);
    view.y += (pointer.clientY - frame.top - frame.height / 2) * (view.unit - unit);
  }
  view.unit = unit;
  view.moved = true;
  show();
}

// light marks a row, and draws a copy of its leg over the others. -1 lights nothing.
function light(index) {
  document.querySelector("li.lit")?.classList.remove("lit");
  document.getElementById("highlight")?.remove();
  rows[index]?.classList.add("lit");
  if (!legs[index]) return;
  const copy = legs[index].cloneNode(true);
  copy.id = "highlight";
  copy.removeAttribute("class");
  legs[index].parentNode.append(copy);
}

function visit(index) {
  light(index);
  const stop = stops[index % stops.length].transform.baseVal[0].matrix;
  const box = legs[index]?.querySelector(".line").getBBox();
  fit(box && box.width + box.height > 0 ? box : { x: stop.e - 50, y: stop.f - 50, width: 100, height: 100 }, 60);
}

function lightOnHover(element, index) {
  element.addEventListener("pointerenter", () => {
    light(index);
    if (element !== rows[index]) rows[index].scrollIntoView({ block: "nearest" });
  });
  element.addEventListener("pointerleave", () => light(rows.indexOf(document.activeElement)));
}

rows.forEach((row, index) => {
  lightOnHover(row, index);
  row.addEventListener("focus", () => light(index));
  row.addEventListener("click", () => visit(index));
  row.addEventListener("keydown", (event) => event.key === "Enter" && visit(index));
});
stops.forEach(lightOnHover);
legs.forEach((leg, index) => {
  const target = leg.querySelector(".line").cloneNode();
  target.setAttribute("class", "target");
  leg.append(target);
  lightOnHover(leg, index);
});

// One pointer drags, and two pinch.
const pointers = new Map();
map.addEventListener("pointerdown", (event) => event.button === 0 && pointers.set(event.pointerId, event));
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, (event) => pointers.delete(event.pointerId));
addEventListener("pointermove", (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  const apart = (pointer) => Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
  if (other) zoom(apart(event) / apart(before), other);
  else pan(event.clientX - before.clientX, event.clientY - before.clientY);
});
map.addEventListener("wheel", (event) => {
  event.preventDefault();
  zoom(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), event);
}, { passive: false });
map.addEventListener("dblclick", (event) => zoom(2, event));

const keys = {
  ArrowLeft: () => pan(80, 0), ArrowRight: () => pan(-80, 0), ArrowUp: () => pan(0, 80), ArrowDown: () => pan(0, -80),
  "+": () => zoom(1.5), "=": () => zoom(1.5), "-": () => zoom(1 / 1.5), 0: () => fit(whole, 0),
};
map.addEventListener("keydown", (event) => {
  if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  keys[event.key]();
});
document.getElementById("closer").addEventListener("click", keys["+"]);
document.getElementById("farther").addEventListener("click", keys["-"]);
document.getElementById("whole").addEventListener("click", keys[0]);
addEventListener("resize", () => (view.moved ? show() : fit(whole, 0)));
fit(whole, 0);
