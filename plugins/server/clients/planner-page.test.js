// Goes through the page of `graphtsp serve`, as a planner would.

import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";

import { DESKTOP, MAP, MARKUP, PHONE, STOPS, fitsTheScreen, launch, open, pinch, root, scratch, screenshot, serve } from "./harness.js";

const url = await serve(MAP, "--max-stops", "23"), browser = await launch();

// planned waits for the tour of so many stops, and returns the line about it.
async function planned(page, stops) {
  await page.locator("#status.solved", { hasText: new RegExp(`^${stops} stops?,`) }).waitFor();
  return page.textContent("#status");
}
const kilometres = async (page, stops) => Number((await planned(page, stops)).match(/([\d.]+) km/)[1]);
const names = (page) => page.locator("#stops .name").evaluateAll((all) => all.map((field) => field.value));
const row = async (page, name) => page.locator("#stops > li").nth((await names(page)).indexOf(name));
const file = (name, text) => ({ name, mimeType: "text/plain", buffer: Buffer.from(text) });

async function type(field, text) {
  await field.fill(text);
  await field.press("Tab");
}

async function download(page, extension) {
  await page.waitForTimeout(150); // Chromium drops downloads past ten in a second.
  const [saved] = await Promise.all([page.waitForEvent("download"), page.click(`#kinds [value="${extension}"]`)]);
  assert.equal(saved.suggestedFilename(), `route${extension}`);
  return readFileSync(await saved.path(), "utf8");
}

test("planning a round on a desktop", async (t) => {
  const page = await open(t, browser, DESKTOP, url);
  await page.locator(".street-names text").first().waitFor();
  await page.setInputFiles("#list-file", STOPS);
  const closed = await kilometres(page, 20);
  assert.match(await planned(page, 20), /proved optimal$/);
  await screenshot(page, "planner-desktop");

  await t.test("a bad stop and one too many lose nothing", async () => {
    await page.setInputFiles("#list-file", file("more.csv", "Kunde;Nord;Ost\nAt sea;38,9;-74,1"));
    await page.locator("#notice", { hasText: "more.csv" }).waitFor();
    assert.doesNotMatch(await page.textContent("#notice"), /--|Options\./);
    await page.fill("[name=columns]", "id=Kunde,lat=Nord,lon=Ost");
    await page.click("#reading button");
    await page.locator("#stops .failed .reason", { hasText: /road/ }).waitFor();
    assert.equal(await kilometres(page, 20), closed);
    assert.doesNotMatch(await page.textContent("main"), /--\w|[A-Z]\w+\.[A-Z]/);
    await screenshot(page, "planner-failed-stop");
    await page.setInputFiles("#list-file", file("three.csv", "id,lat,lon\na,39.74,-75.55\nb,39.741,-75.55\nc,39.742,-75.55"));
    await page.locator("#notice", { hasText: "plans up to 23" }).waitFor();
    assert.equal((await names(page)).length, 21);
    await page.click("#stops .failed .remove");
    assert.doesNotMatch(await planned(page, 20), /skipped/);
  });

  await t.test("stops are searched, named and dragged, and survive a reload", async () => {
    await page.fill("#query", "n madison");
    await page.click("#found button:has-text('North Madison Street')");
    await planned(page, 21);
    await type((await row(page, "North Madison Street")).locator(".name"), MARKUP);
    await planned(page, 21);
    const pin = page.locator('.pin[aria-label^="=1+1"]'), before = await pin.boundingBox();
    await page.mouse.move(before.x + 14, before.y + 14);
    await page.mouse.down();
    await page.mouse.move(before.x + 134, before.y + 74, { steps: 4 });
    await page.mouse.up();
    const summary = await planned(page, 21), order = await names(page);
    assert.ok((await pin.boundingBox()).x > before.x + 100);
    await pin.hover();
    assert.equal(await page.textContent(".leaflet-tooltip"), MARKUP);
    await page.reload();
    assert.equal(await planned(page, 21), summary);
    assert.deepEqual(await names(page), order);
    assert.ok(order.includes(MARKUP));
  });

  await t.test("every tour file is downloaded, with names as text", async () => {
    await page.click("#downloads summary");
    const files = {};
    for (const extension of await page.locator("#kinds button").evaluateAll((all) => all.map((button) => button.value))) {
      files[extension] = await download(page, extension);
      assert.ok(files[extension].length > 100, extension);
    }
    assert.ok(files[".txt"].includes(await page.textContent("#status")));
    assert.ok(files[".csv"].includes(`"'=1+1 <img`));
    for (const extension of [".html", ".svg", ".gpx"]) assert.ok(files[extension].includes("&lt;img") && !files[extension].includes("<img"), extension);
    assert.equal(await page.locator("img").count(), 0);
    await page.click("#downloads summary");
    await (await row(page, MARKUP)).locator(".remove").click();
  });

  await t.test("the start, the end and the rules change the tour", async () => {
    await page.selectOption("#start", { label: "Rockford Park" });
    await page.selectOption("#end", { label: "Bayard School" });
    await planned(page, 20);
    assert.deepEqual([(await names(page))[0], (await names(page))[19]], ["Rockford Park", "Bayard School"]);
    await page.selectOption("#end", "start");
    await page.click("summary:has-text('Roads and vehicle')");
    for (const set of [
      () => page.selectOption("[name=curb]", "right"),
      () => page.check("[name=keep_order]"),
      () => type(page.locator("[name=streets]"), "Baynard Boulevard\nNorth Market Street"),
      () => page.selectOption("[name=cost]", "time"),
    ]) {
      await set();
      assert.ok((await kilometres(page, 20)) > closed, String(set));
      await page.click("#undo");
    }
    await page.setInputFiles("#closures-file", file("works.geojson", JSON.stringify({ type: "LineString", coordinates: [[-75.5525, 39.7445], [-75.533, 39.757]] })));
    await page.locator("#closures li").waitFor();
    assert.notEqual(await kilometres(page, 20), closed);
    await screenshot(page, "planner-rules");
    await page.click("#closures button");
    await page.selectOption("[name=profile]", "foot");
    assert.match(await planned(page, 20), /time \d h/);
    await page.click("#undo");
    await page.click("summary:has-text('Roads and vehicle')");
  });

  await t.test("a time window moves a stop", async () => {
    await page.click("summary:has-text('Clock')");
    await type(page.locator("[name=time]"), "08:00");
    await type(page.locator("#settings [name=service]"), "5");
    await planned(page, 20);
    const late = (await names(page))[15];
    await (await row(page, late)).locator(".more").click();
    await type(page.locator(".chosen [name=latest]"), "8:30");
    await planned(page, 20);
    assert.ok((await names(page)).indexOf(late) < 6);
    assert.match(await page.textContent(".chosen .leg"), /arrive 08:[0-2]\d/);
    await screenshot(page, "planner-clock");
    await type(page.locator(".chosen [name=latest]"), "8:00");
    await page.locator("#status.failed", { hasText: late }).waitFor();
    assert.equal((await names(page)).length, 20);
    await page.check("[name=allow_late]");
    await page.locator("#stops .late", { hasText: "late" }).waitFor();
  });
});

test("by keyboard alone", async (t) => {
  const page = await open(t, browser, DESKTOP, url), { keyboard } = page;
  await page.locator(".street-names text").first().waitFor();
  await keyboard.press("Tab");
  await keyboard.type("lovering av");
  await keyboard.press("Enter");
  await planned(page, 1);
  await keyboard.type("39.7368, -75.5511");
  await page.locator("#found button", { hasText: "39.7368, -75.5511" }).waitFor();
  await keyboard.press("ArrowDown");
  await keyboard.press("Enter");
  await planned(page, 2);
  while (!(await page.evaluate(() => document.activeElement.id === "map"))) await keyboard.press("Tab");
  await keyboard.press("ArrowUp");
  await page.waitForTimeout(500);
  await keyboard.press("Enter");
  await planned(page, 3);
  const pin = page.locator(".pin").last();
  while (!(await pin.evaluate((icon) => icon === document.activeElement))) await keyboard.press("Tab");
  const before = await pin.boundingBox();
  await keyboard.press("ArrowRight");
  assert.equal(Math.round((await pin.boundingBox()).x - before.x), 10);
  await keyboard.press("Delete");
  await planned(page, 2);
});

test("on a phone", async (t) => {
  const page = await open(t, browser, PHONE, url);
  await page.locator(".street-names text").first().waitFor();
  const scale = await page.textContent(".leaflet-control-scale");
  await pinch(page, 195, 170);
  await page.waitForFunction((before) => document.querySelector(".leaflet-control-scale").textContent !== before, scale);
  for (const [stop, [x, y]] of [[120, 120], [270, 150], [190, 250]].entries()) {
    await page.waitForTimeout(400);
    await page.touchscreen.tap(x, y);
    await planned(page, stop + 1);
  }
  assert.ok(await fitsTheScreen(page));
  await screenshot(page, "planner-phone");
  await page.locator(".pin", { hasText: "2" }).tap();
  await page.locator(".chosen .way li").first().waitFor();
  await screenshot(page, "planner-phone-stop");
  await page.tap("#clear");
  await page.tap("#undo");
  await planned(page, 3);
});

test("tiles come only from the address that the user gave", async (t) => {
  const host = createServer((_, response) => response.writeHead(404).end()).listen(0, "127.0.0.1");
  await once(host, "listening");
  t.after(() => host.close());
  const tiles = `http://127.0.0.1:${host.address().port}`, asked = once(host, "request");
  const page = await open(t, browser, DESKTOP, await serve(MAP, "--tiles", `${tiles}/{z}/{x}/{y}.png`, "--tiles-credit", MARKUP), tiles);
  assert.match((await asked)[0].url, /^\/\d+\/\d+\/\d+\.png$/);
  assert.ok((await page.textContent(".leaflet-control-attribution")).includes(MARKUP));
});

test("a projected map, and a diagram", async (t) => {
  const line = (name, coordinates) => ({ type: "Feature", properties: { name }, geometry: { type: "LineString", coordinates } });
  const [x, y] = [500000, 4400000], crs = { type: "name", properties: { name: "EPSG:32618" } };
  const features = [line("South Road", [[x, y], [x + 900, y]]), line("Ring Road", [[x + 900, y], [x + 900, y + 600], [x, y + 600], [x, y]])];
  writeFileSync(join(scratch, "utm.geojson"), JSON.stringify({ type: "FeatureCollection", crs, features }));
  const projected = await open(t, browser, DESKTOP, await serve(join(scratch, "utm.geojson")));
  await projected.locator(".street-names text").first().waitFor();
  await projected.setInputFiles("#list-file", file("stops.csv", "id,lat,lon\na,39.7499,-74.999\nb,39.7553,-74.991"));
  assert.match(await planned(projected, 2), /length [23](\.\d)? km/);
  await screenshot(projected, "planner-projected");

  const bare = await open(t, browser, DESKTOP, await serve(join(root, "samples/town.gv")));
  await bare.setInputFiles("#list-file", file("nodes.txt", "a1\nc5"));
  await planned(bare, 2);
});
