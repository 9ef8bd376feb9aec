"use strict";
// Places street names and the numbers of stops on a map, for the tour's page and the server's. Points are [x, y] in screen pixels.

// joinLines chains the pieces of one street where their ends meet.
function joinLines(lines) {
  const ends = new Map(), used = new Set();
  for (const line of lines) {
    for (const end of [line[0], line.at(-1)].map(String)) (ends.get(end) ?? ends.set(end, []).get(end)).push(line);
  }
  function extend(chain) {
    for (let next; (next = ends.get(String(chain.at(-1))).find((line) => !used.has(line))); ) {
      used.add(next);
      chain.push(...(String(next[0]) === String(chain.at(-1)) ? next : [...next].reverse()).slice(1));
    }
    return chain;
  }
  return lines.flatMap((line) => (used.has(line) || !used.add(line) ? [] : [extend(extend([...line]).reverse())]));
}

// spotsAlong yields a point of a line, with the line's direction there, every so many pixels while it is in view.
function* spotsAlong(line, spacing, first, width, height) {
  for (let i = 1, next = first; i < line.length; i++) {
    const [x0, y0] = line[i - 1], [x1, y1] = line[i], length = Math.hypot(x1 - x0, y1 - y0);
    if (Math.max(x0, x1) < 0 || Math.min(x0, x1) > width || Math.max(y0, y1) < 0 || Math.min(y0, y1) > height) {
      next = first;
      yield null;
      continue;
    }
    for (; next < length; next += spacing) {
      const x = x0 + ((x1 - x0) * next) / length, y = y0 + ((y1 - y0) * next) / length;
      yield x < 4 || y < 4 || x > width - 4 || y > height - 4 ? null : { x, y, angle: Math.atan2(y1 - y0, x1 - x0) };
    }
    next -= length;
  }
}

// placeNames returns {name, x, y, angle} for the streets, each {name, lines}, that have a straight
// stretch with room for their name. Earlier streets come first, and all keep clear of the obstacles, which
// are points. A street without a name, such as a tour, is itself an obstacle to those after it.
// One that overhangs may have a name that is longer than its stretch.
function placeNames(streets, width, height, obstacles) {
  const step = 8, repeatAfter = 320, taken = new Set(), placed = [];
  const cell = (x, y) => Math.floor(x / step) + 4096 * Math.floor(y / step);
  function take(x, y, reach) {
    for (let i = -reach; i <= reach; i++) for (let j = -reach; j <= reach; j++) taken.add(cell(x + i * step, y + j * step));
  }
  for (const [x, y] of obstacles) take(x, y, 1);
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = "11px system-ui, sans-serif";
  for (const { name, lines, overhangs } of streets) {
    if (!name) {
      for (const line of lines) for (const spot of spotsAlong(line, step / 2, 0, width, height)) if (spot) take(spot.x, spot.y, 1);
      continue;
    }
    const own = [];
    let count;
    for (const line of lines) {
      let run = [];
      for (const spot of spotsAlong(line, step, 0, width, height)) {
        if (!spot || taken.has(cell(spot.x, spot.y))) {
          run = [];
          continue;
        }
        count ??= Math.ceil(ruler.measureText(name).width / step) + 1;
        const needed = Math.max(Math.ceil(count * (overhangs ? 0.4 : 1)), 2);
        if (run.push(spot) > needed) run.shift();
        const from = run[0], x = (from.x + spot.x) / 2, y = (from.y + spot.y) / 2;
        const straight = Math.hypot(spot.x - from.x, spot.y - from.y) > 0.97 * step * (needed - 1);
        if (run.length < needed || !straight || own.some((other) => Math.hypot(other.x - x, other.y - y) < repeatAfter)) continue;
        const angle = Math.atan((spot.y - from.y) / (spot.x - from.x || 1e-9));
        const letters = Array.from({ length: count }, (_, i) => (i - (count - 1) / 2) * step).map((far) => [x + far * Math.cos(angle), y + far * Math.sin(angle)]);
        if (letters.some(([x, y]) => x < 0 || y < 0 || x > width || y > height || taken.has(cell(x, y)))) continue;
        own.push({ name, x, y, angle });
        for (const [x, y] of letters) take(x, y, overhangs ? 1 : 2);
      }
    }
    placed.push(...own);
  }
  return placed;
}

// crowded tells for each point whether an earlier one that has room lies too close for both to show a number.
function crowded(points, room) {
  const roomy = [];
  return points.map(([x, y]) => roomy.some((other) => Math.abs(other[0] - x) < room && Math.abs(other[1] - y) < room) || !roomy.push([x, y]));
}
