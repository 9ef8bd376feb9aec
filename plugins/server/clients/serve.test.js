// Runs `graphtsp serve` on the sample, and uses it as its clients do: through a
// public OSRM library, and through its page in Chromium. Both programs must be on PATH.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { after, before, test } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

const { OSRM } = createRequire(import.meta.url)("osrm-rest-client");

const cwd = fileURLToPath(new URL("../../..", import.meta.url));
const MAP = "samples/wilmington.osm.pbf";
const STOPS = "samples/wilmington-stops.csv";
let server, url;

before(async () => {
  server = spawn("graphtsp", ["serve", MAP, "--listen", "127.0.0.1:0"], { cwd, stdio: ["ignore", "ignore", "pipe"] });
  for await (const line of createInterface(server.stderr)) {
    if ((url = line.match(/^listening on (http:\/\/127\.0\.0\.1:\d+)/)?.[1])) return;
  }
  throw new Error("the server did not start");
});

after(async () => {
  server.kill("SIGTERM");
  assert.deepEqual(await once(server, "exit"), [0, null]);
});

test("an OSRM client gets the tour that solve finds", async () => {
  assert.ok(url, "without a URL the client would call a public server");
  const rows = readFileSync(`${cwd}/${STOPS}`, "utf8").trim().split("\n").slice(1);
  const coordinates = rows.map((row) => row.split(",").slice(-2).reverse().map(Number));
  const report = JSON.parse(execFileSync("graphtsp", ["solve", MAP, "--stops-file", STOPS, "--report", "-"], { cwd, stdio: "pipe" }));

  const client = OSRM({ osrm: url });
  const answer = await client.trip({ coordinates, steps: true, geometries: "geojson", radiuses: coordinates.map(() => 400) });
  assert.deepEqual([answer.code, answer.status, answer.lower_bound], ["Ok", "optimal", report.cost]);
  assert.deepEqual(new Set(answer.waypoints.map((w) => w.waypoint_index)), new Set(coordinates.keys()));
  const [trip] = answer.trips;
  assert.deepEqual(trip.geometry.coordinates[0], answer.waypoints[0].location);
  const stepMetres = trip.legs.flatMap((leg) => leg.steps).reduce((sum, step) => sum + step.distance, 0);
  assert.ok(Math.abs(stepMetres - report.cost) < 1, `the steps have ${stepMetres} m`);

  await assert.rejects(client.trip({ coordinates: [coordinates[0], [0, 0]] }), (error) => error.response.body.code === "NoSegment");
});

test("the manual's requests are answered", () => {
  const manual = readFileSync(`${cwd}/docs/plugins/serve.md`, "utf8");
  const commands = manual.match(/^ {4}curl .*127\.0\.0\.1:5000.*/gm);
  assert.equal(commands.length, 2);
  for (const command of commands) {
    const answer = execFileSync("sh", ["-c", command.replace("http://127.0.0.1:5000", url)], { stdio: "pipe" });
    assert.equal(JSON.parse(answer).status, "optimal");
  }
});

// Counts the canvas's pixels in the tour's red.
function tourPixels(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return data.filter((red, i) => i % 4 === 0 && red === 0xd7 && data[i + 1] === 0x30).length;
}

test("clicking stops on the page shows their tour", async (t) => {
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  t.after(() => browser.close());
  const page = await browser.newPage({ viewport: { width: 1100, height: 700 } });
  const problems = [];
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => /Content.Security/.test(message.text()) && problems.push(message.text()));
  page.on("request", (request) => request.url().startsWith(`${url}/`) || problems.push(request.url()));
  const says = (text) => page.locator("#status", { hasText: text }).waitFor();
  const lists = (count) => page.waitForFunction((n) => document.querySelectorAll("#order li").length === n, count);
  const metres = async () => parseFloat((await page.textContent("#status")).replaceAll(",", ""));
  const drawn = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    return page.locator("canvas").evaluate(tourPixels);
  };

  await page.goto(url);
  await says("Click the map");
  assert.equal(await drawn(), 0);
  for (const [x, y] of [[400, 350], [320, 280], [470, 300], [330, 400]]) await page.mouse.click(x, y);
  await lists(4);
  await says("m, proved optimal");
  assert.ok((await drawn()) > 200);
  if (process.env.SCREENSHOT) await page.screenshot({ path: process.env.SCREENSHOT });

  const closed = await metres();
  await page.uncheck("#closed");
  await says("proved optimal");
  assert.ok((await metres()) < closed);

  await page.mouse.click(470, 300);
  await lists(3);
  await page.click("#undo");
  await lists(4);

  // Dragging adds no stop, and takes the stops along.
  await page.mouse.move(100, 100);
  await page.mouse.down();
  await page.mouse.move(150, 100);
  await page.mouse.up();
  await page.mouse.click(520, 300);
  await lists(3);

  for (let i = 0; i < 3; i++) await page.click("#zoom-out");
  await page.mouse.click(20, 20);
  await says(/stop "E" is .* away/);
  await page.click("#clear");
  await says("Click the map");
  assert.equal(await drawn(), 0);
  assert.deepEqual(problems, []);
});
