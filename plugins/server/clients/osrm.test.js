// Uses `graphtsp serve` through public OSRM clients, of which only the URL is changed.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import { test } from "node:test";

import { DESKTOP, MAP, STOPS, graphtsp, landmarks, launch, open, root, screenshot, serve } from "./harness.js";

const require = createRequire(import.meta.url);
const url = await serve(MAP, "--allow-origin", "*");
const client = require("osrm-rest-client").OSRM({ osrm: url });
const near = (a, b) => assert.ok(Math.abs(a - b) < 0.1, `${a} is not ${b}`);

test("a client's trip is the tour that solve finds", async () => {
  const report = JSON.parse(graphtsp("solve", MAP, "--stops-file", STOPS, "--report", "-"));
  const answer = await client.trip({ coordinates: landmarks, steps: true, geometries: "geojson", radiuses: landmarks.map(() => 400) });
  assert.deepEqual([answer.code, answer.status], ["Ok", "optimal"]);
  near(answer.lower_bound, report.cost);
  assert.deepEqual(new Set(answer.waypoints.map((w) => w.waypoint_index)), new Set(landmarks.keys()));
  const [trip] = answer.trips, line = trip.geometry.coordinates.map(String);
  assert.ok(answer.waypoints.every((w) => line.includes(String(w.location))), "the simplified line keeps every waypoint");
  near(trip.legs.flatMap((leg) => leg.steps).reduce((sum, step) => sum + step.distance, 0), report.cost);
  await assert.rejects(client.trip({ coordinates: [landmarks[0], [0, 0]] }), (error) => error.response.body.code === "NoSegment");
});

test("a client's route, table and nearest agree with each other", async () => {
  const coordinates = landmarks.slice(0, 2);
  const { routes: [route], waypoints } = await client.route({ coordinates });
  const table = await client.table({ coordinates });
  near(table.durations[0][1], route.duration);
  const nearest = await client.nearest({ coordinates: coordinates.slice(1), number: 3 });
  assert.equal(nearest.waypoints.length, 3);
  assert.deepEqual(nearest.waypoints[0].location, waypoints[1].location);
});

test("the manual's requests are answered", () => {
  const commands = readFileSync(join(root, "docs/plugins/serve.md"), "utf8").match(/^ {4}curl .*127\.0\.0\.1:5000.*/gm);
  assert.ok(commands.length >= 4);
  for (const command of commands) {
    const answer = JSON.parse(execFileSync("sh", ["-c", command.replace("http://127.0.0.1:5000", url)], { stdio: "pipe" }));
    assert.ok(answer.code === "Ok" || answer.status === "optimal", command);
  }
});

test("the Leaflet in the program is the npm package's", async () => {
  for (const [name, path] of [["leaflet.js", "dist/leaflet.js"], ["leaflet.css", "dist/leaflet.css"], ["LICENSE", "LICENSE"]]) {
    assert.equal(await (await fetch(`${url}/leaflet/${name}`)).text(), readFileSync(require.resolve(`leaflet/${path}`), "utf8"));
  }
});

test("Leaflet Routing Machine shows a route, and follows a dragged waypoint", async (t) => {
  const html = `<!doctype html><meta charset="utf-8"><body style="margin: 0"><div id="map" style="height: 100vh"></div>
    <link rel="stylesheet" href="leaflet/dist/leaflet.css"><link rel="stylesheet" href="leaflet-routing-machine/dist/leaflet-routing-machine.css">
    <script src="leaflet/dist/leaflet.js"></script><script src="leaflet-routing-machine/dist/leaflet-routing-machine.js"></script>
    <script>
      const waypoints = ${JSON.stringify(landmarks.slice(0, 3))}.map(([lon, lat]) => L.latLng(lat, lon));
      L.Routing.control({ waypoints, serviceUrl: "${url}/route/v1" }).addTo(L.map("map"));
    </script>`;
  const host = createServer((request, response) => {
    const isPackage = /^\/leaflet[\w-]*\/dist\/(images\/)?[\w.-]+$/.test(request.url);
    response.end(isPackage ? readFileSync(require.resolve(request.url.slice(1))) : html);
  }).listen(0, "127.0.0.1");
  await once(host, "listening");
  t.after(() => host.close());
  const page = await open(t, await launch(), DESKTOP, `http://127.0.0.1:${host.address().port}/`, url);
  const totals = await page.textContent(".leaflet-routing-alt h3");
  assert.match(totals, /^\d+\.\d km, \d+ min/);
  const instructions = await page.locator(".leaflet-routing-alt tr").allTextContents();
  assert.ok(instructions.some((text) => /Turn (left|right) onto \w+/.test(text)), instructions.join("\n"));
  assert.match(instructions.at(-1), /You have arrived/);
  await screenshot(page, "routing-machine");

  const { x, y } = await page.locator(".leaflet-marker-draggable").last().boundingBox();
  await page.mouse.move(x + 12, y + 12);
  await page.mouse.down();
  await page.mouse.move(x - 60, y + 120, { steps: 4 });
  await page.mouse.up();
  await page.waitForFunction((before) => (document.querySelector(".leaflet-routing-alt h3")?.textContent ?? before) !== before, totals);
});
