// Goes through the page that `--tour route.html` writes, as a driver would.

import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { DESKTOP, MAP, MARKUP, PHONE, STOPS, fitsTheScreen, graphtsp, launch, open, pinch, scratch, screenshot } from "./harness.js";

const [header, ...rows] = readFileSync(STOPS, "utf8").trim().split("\n");
const note = (row) => (row.startsWith("Wilmington Blue") ? `"${MARKUP.replaceAll('"', '""')}"` : row.length % 3 ? "" : "Ring twice");
writeFileSync(join(scratch, "stops.csv"), [`${header},note`, ...rows.map((row) => `${row},${note(row)}`)].join("\n"));
graphtsp("solve", MAP, "--stops-file", join(scratch, "stops.csv"), "--tour", join(scratch, "route.html"), "--tour", join(scratch, "route.txt"));
const url = pathToFileURL(join(scratch, "route.html")).href;
const browser = await launch();

const box = (page, selector) => page.locator(selector).first().evaluate((element) => element.getBoundingClientRect().toJSON());
const inside = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
const names = async (page) => {
  await page.locator("#map .signs text").first().waitFor();
  return page.locator("#map .signs text").allTextContents();
};

test("on a desktop", async (t) => {
  const page = await open(t, browser, DESKTOP, url);
  assert.match(await page.textContent("#cost"), /^\d+\.\d km$/);
  assert.ok(inside(await box(page, ".legs"), await box(page, "#map")));
  assert.ok((await names(page)).length > 20);
  await screenshot(page, "driver-desktop");

  const text = readFileSync(join(scratch, "route.txt"), "utf8"), instructions = await page.locator(".way li span").allTextContents();
  assert.deepEqual(instructions, text.match(/^ {6}[A-Z].*/gm).map((line) => line.trim().replace(/ \[.*\]$/, "")));
  assert.ok((await page.locator(".field").allTextContents()).includes(`note: ${MARKUP}`));
  assert.equal(await page.locator("img").count(), 0);

  // The scale is held against the distance between two stops, as their links give it.
  const links = await page.locator(".navigate").evaluateAll((all) => all.map((a) => a.href.match(/^geo:(.*),(.*)\?q=/).slice(1).map(Number)));
  const tops = await page.locator("#map .stop circle").evaluateAll((all) => all.reverse().map((circle) => circle.getBoundingClientRect().top));
  const north = tops.indexOf(Math.min(...tops)), south = tops.indexOf(Math.max(...tops));
  const [length, unit] = (await page.textContent("#scale")).split(" ");
  const metresPerPixel = (length * { m: 1, km: 1000 }[unit]) / (await box(page, "#scale")).width;
  assert.ok(Math.abs(((tops[south] - tops[north]) * metresPerPixel) / ((links[north][0] - links[south][0]) * 111195) - 1) < 0.07);

  const before = await box(page, "#map .legs");
  await page.mouse.move(800, 400);
  await page.mouse.down();
  await page.mouse.move(840, 380);
  await page.mouse.up();
  assert.ok(Math.abs((await box(page, "#map .legs")).left - before.left - 40) < 1);
  await page.press("#map", "+");
  assert.ok((await box(page, "#map .legs")).width > 1.4 * before.width);

  await page.keyboard.press("n");
  await page.keyboard.press("n");
  assert.equal(await page.textContent("#place"), "Stop 3 of 20");
  await screenshot(page, "driver-desktop-leg");
  await page.locator(".current .way li").nth(1).click();
  assert.ok(inside(await box(page, "#turn"), await box(page, "#map")));
});

test("on a phone", async (t) => {
  const page = await open(t, browser, PHONE, url);
  assert.ok(await fitsTheScreen(page));
  await screenshot(page, "driver-phone");
  const whole = await box(page, "#map .legs");
  await pinch(page, 190, 170);
  assert.ok((await box(page, "#map .legs")).width > 1.6 * whole.width);
  await page.tap("#whole");
  assert.ok(Math.abs((await box(page, "#map .legs")).width - whole.width) < 1);

  for (let stop = 2; stop <= 21; stop++) {
    await page.tap("#next");
    assert.ok(inside(await box(page, ".picked"), await box(page, "#map")), `the leg to stop ${stop}`);
    assert.ok(inside(await box(page, ".current .navigate"), await box(page, "main")));
    if (stop === 4) await screenshot(page, "driver-phone-leg");
  }
  assert.equal(await page.textContent("#place"), "Back to the start");
  await page.tap("#previous");
  await page.reload();
  assert.equal(await page.textContent("#place"), "Stop 20 of 20");
  const directions = await page.textContent(".current .way");
  assert.ok((await names(page)).some((name) => directions.includes(name)));
});

test("without scripts, as a mail program shows it", async (t) => {
  const page = await open(t, browser, { ...PHONE, javaScriptEnabled: false }, url);
  assert.ok(await page.locator(".way li").last().isVisible());
  assert.ok(!(await page.locator("#next").isVisible()));
});

test("on paper", async (t) => {
  const page = await open(t, browser, DESKTOP, url);
  const print = async (name) => {
    const pdf = await page.pdf({ format: "A4", path: process.env.SCREENSHOTS && join(process.env.SCREENSHOTS, `${name}.pdf`) });
    return pdf.toString("latin1").match(/\/Type \/Page\b/g).length;
  };
  await page.click("#next");
  assert.ok((await print("driver-paper")) <= 8);
  assert.equal(await page.locator("figure").count(), 21);
  await page.uncheck("#leg-maps");
  assert.ok((await print("driver-paper-plain")) <= 4);
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.locator(".way li:visible").count(), await page.locator(".way li").count());
  assert.equal(await page.locator("figure:visible").count(), 1);
});
