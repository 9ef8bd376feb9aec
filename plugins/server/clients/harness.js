// What the tests share. The programs `graphtsp` and `chromium` must be on PATH.
// With SCREENSHOTS set to a folder, the tests leave their pictures and printed pages there.

import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { after } from "node:test";
import { fileURLToPath } from "node:url";

import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../../..", import.meta.url));
export const MAP = join(root, "samples/wilmington.osm.pbf");
export const STOPS = join(root, "samples/wilmington-stops.csv");
export const landmarks = readFileSync(STOPS, "utf8").trim().split("\n").slice(1).map((row) => row.split(",").slice(-2).reverse().map(Number));
export const MARKUP = `=1+1 <img src=x onerror="document.title='changed'"> "q" 'r'`;

export const scratch = mkdtempSync(join(tmpdir(), "graphtsp-"));
after(() => rmSync(scratch, { recursive: true }));

export const graphtsp = (...args) => execFileSync("graphtsp", args, { stdio: "pipe", encoding: "utf8" });

// serve returns the URL of a server that lasts as long as the tests of the file.
export async function serve(...args) {
  const server = spawn("graphtsp", ["serve", ...args, "--listen", "127.0.0.1:0"], { stdio: ["ignore", "ignore", "pipe"] });
  after(async () => {
    server.kill("SIGTERM");
    assert.deepEqual(await once(server, "exit"), [0, null]);
  });
  for await (const line of createInterface(server.stderr)) {
    const url = line.match(/^listening on (http:\/\/127\.0\.0\.1:\d+)/)?.[1];
    if (url) return url;
  }
  throw new Error("the server did not start");
}

export async function launch() {
  const browser = await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update", "--disable-sync"],
  });
  after(() => browser.close());
  return browser;
}

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 760 }, isMobile: true, hasTouch: true, deviceScaleFactor: 2 };

// open fails the test if the page throws, breaks its own policy, or asks for anything outside these places.
export async function open(t, browser, device, url, ...others) {
  const context = await browser.newContext(device), page = await context.newPage(), problems = [];
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on("console", (message) => /Content.Security/.test(message.text()) && problems.push(message.text()));
  await context.route((wanted) => ![url, ...others].some((place) => wanted.href.startsWith(place)), (route) => {
    problems.push(route.request().url());
    return route.abort();
  });
  t.after(async () => {
    await context.close();
    assert.deepEqual(problems, []);
  });
  await page.goto(url);
  return page;
}

export async function screenshot(page, name) {
  if (!process.env.SCREENSHOTS) return;
  await page.waitForTimeout(700);
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
}

export const fitsTheScreen = (page) => page.evaluate(() => document.documentElement.scrollWidth <= screen.width && innerWidth <= screen.width);

// pinch spreads two fingers about a point to twice their distance.
export async function pinch(page, x, y) {
  const session = await page.context().newCDPSession(page);
  const touch = (type, apart) => session.send("Input.dispatchTouchEvent", { type, touchPoints: apart ? [{ x: x - apart, y, id: 1 }, { x: x + apart, y, id: 2 }] : [] });
  await touch("touchStart", 40);
  for (const apart of [50, 60, 70, 80]) await touch("touchMove", apart);
  await touch("touchEnd");
}
