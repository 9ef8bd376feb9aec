// Loading stop lists and closures, and downloading the tour.

import { byId, element, notify } from "./dom.js";
import { showAllStops } from "./map.js";
import { addStops, change, plan } from "./plan.js";
import { ask, sentence, site } from "./server.js";
import { solve, tour } from "./tour.js";

// upload returns what the server reads in a file. If it cannot, the user is told why.
async function upload(path, file, parameters = {}) {
  try {
    if (file.size > site.max_body) throw new Error(`${file.name} has ${file.size} bytes, and this server takes up to ${site.max_body}.`);
    return await ask(path, { ...parameters, name: file.name }, { method: "POST", body: file });
  } catch (error) {
    notify(error.message);
  }
}

let unread;

async function loadList(file, parameters) {
  const list = await upload("stops", (unread = file), parameters);
  byId("reading").hidden = Boolean(list);
  if (!list || !addStops(list.stops.map(({ position, ...stop }) => ({ ...stop, at: position })))) return;
  showAllStops();
  notify(list.warnings.map(sentence).join("\n"), true);
}

async function loadClosures(file) {
  const shapes = await upload("shapes", file);
  if (shapes) change(() => plan.closures.push({ name: file.name, ...shapes }));
}

function offerChooser(button, input, load) {
  byId(button).addEventListener("click", () => byId(input).click());
  byId(input).addEventListener("change", async ({ target }) => {
    await load(target.files[0]);
    target.value = "";
  });
}
offerChooser("load", "list-file", loadList);
offerChooser("load-closures", "closures-file", loadClosures);
byId("reading").addEventListener("submit", (event) => {
  event.preventDefault();
  loadList(unread, Object.fromEntries(new FormData(event.target)));
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  if (event.dataTransfer.files.length) loadList(event.dataTransfer.files[0]);
});

// The server keeps no tour, so it solves again. Without a proof it may then find another, which the
// page shows; all its files come at once, so that they agree.
async function download(extension) {
  const wanted = tour.answer.status === "optimal" ? [extension] : site.files.map((kind) => kind.extension);
  const answer = tour.state === "solved" && tour.answer.files?.[extension] ? tour.answer : await solve({ files: wanted });
  if (!answer) return;
  const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(answer.files[extension]), (byte) => byte.charCodeAt(0))]));
  element("a", { href, download: (plan.settings.title ?? "route") + extension }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

const buttons = site.files.map(({ extension, purpose }) =>
  element("button", { type: "button", value: extension, onclick: () => download(extension) }, purpose, element("small", {}, extension)));
byId("kinds").append(...buttons);

export function drawDownloads() {
  for (const button of buttons) button.disabled = tour.state === "empty" || tour.state === "failed" || !tour.answer;
}
