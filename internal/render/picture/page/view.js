
// Panning and zooming the map on the screen.
const closest = metresPerUnit ? 0.1 / metresPerUnit : 0.01, farthest = 20;
let view, pickedLeg = -1, settling;
// refit shows again what was last asked for, in a window of another size. It is null once the reader has moved the map.
let refit = null;

function show() {
  Object.assign(view, { width: map.clientWidth, height: map.clientHeight });
  frame(map, document.getElementById("scale"), view);
  clearTimeout(settling);
  settling = setTimeout(() => drawSigns(map, view, pickedLeg), 60);
}

function fit(box, padding) {
  refit = () => fit(box, padding);
  view = viewOf(box, map.clientWidth, map.clientHeight, padding);
  show();
}

function pan(right, down) {
  view.x -= right * view.unit;
  view.y -= down * view.unit;
  refit = null;
  show();
}

// zoom keeps the point under the pointer still, or the centre if there is no pointer.
function zoom(factor, pointer) {
  const unit = Math.min(Math.max(view.unit / factor, closest), Math.max(farthest, view.unit));
  if (pointer) {
    const edges = map.getBoundingClientRect();
    view.x += (pointer.clientX - edges.left - edges.width / 2) * (view.unit - unit);
    view.y += (pointer.clientY - edges.top - edges.height / 2) * (view.unit - unit);
  }
  view.unit = unit;
  refit = null;
  show();
}

// One pointer drags, and two pinch.
const pointers = new Map();
let dragged = 0;
map.addEventListener("pointerdown", (event) => {
  dragged = 0;
  if (event.button === 0) pointers.set(event.pointerId, event);
});
for (const type of ["pointerup", "pointercancel"]) addEventListener(type, (event) => pointers.delete(event.pointerId));
addEventListener("pointermove", (event) => {
  const before = pointers.get(event.pointerId);
  if (!before) return;
  pointers.set(event.pointerId, event);
  const right = event.clientX - before.clientX, down = event.clientY - before.clientY;
  dragged += Math.hypot(right, down);
  const other = [...pointers.values()].find((pointer) => pointer !== event);
  const apart = (pointer) => Math.hypot(pointer.clientX - other.clientX, pointer.clientY - other.clientY) || 1;
  if (other) zoom(apart(event) / apart(before), other);
  else pan(right, down);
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
function obey(keys) {
  return (event) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
  };
}
map.addEventListener("keydown", obey(keys));
document.getElementById("closer").addEventListener("click", keys["+"]);
document.getElementById("farther").addEventListener("click", keys["-"]);
document.getElementById("whole").addEventListener("click", keys[0]);
addEventListener("resize", () => (refit ?? show)());
