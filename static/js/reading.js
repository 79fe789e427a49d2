// The proposals follow the typing, and point at the words that they came from. The start page and the check screen share this.

import { ask, showTrouble } from "./server.js";

export const PAUSE = 200;
export const form = document.getElementById("start");
const [reading, echo, begin] = ["reading", "echo", "begin"].map((id) => document.getElementById(id));
const askedNames = new Set();
let changes = 0;
let shownChange = 0;
let timer, awaited, shownHtml;

export const isUntouched = () => changes === 0;

/** Without `html`, it takes up what the page came with. */
export function show(html) {
  if (html === undefined || html !== shownHtml) draw(html);
  shownHtml = html;
  form.dispatchEvent(new Event("shown"));
}

function draw(html) {
  const focused = [reading, echo].some((part) => part.contains(document.activeElement)) && document.activeElement;
  if (html !== undefined) reading.innerHTML = html;
  echo.replaceChildren(document.getElementById("lines")?.content ?? "");
  echo.hidden = !echo.children.length;
  // A question goes once it is answered.
  if (focused) (document.getElementById(focused.id) ?? reading).focus({ preventScroll: true });
  document.getElementById("reading-state").textContent = reading.querySelector(".offers")?.dataset.summary ?? "";
  for (const offer of reading.querySelectorAll("[data-unlisted]")) lookFor(offer.dataset.unlisted);
}

/** If the Library of Congress has the name, the next reading offers it linked. If it is away, the name will do as it is. */
async function lookFor(name) {
  if (askedNames.has(name)) return;
  askedNames.add(name);
  const link = await ask(form.dataset.nameUrl, new URLSearchParams({ name })).catch(() => "");
  if (link) changed(0);
}

async function read() {
  clearTimeout(timer);
  const change = changes;
  const html = await ask(form.dataset.readingUrl, new URLSearchParams(new FormData(form)));
  // An answer to an earlier state would put back a tick that has since been taken off.
  if (change !== changes || change === shownChange) return;
  shownChange = change;
  showTrouble(null);
  show(html);
}

export function changed(delay) {
  changes++;
  clearTimeout(timer);
  timer = setTimeout(() => read().catch(showTrouble), delay);
}

/** The form is not sent before this has ended. */
export function waitFor(promise) {
  awaited = promise;
}

// Only proposals that are on the page are accepted, so the page first catches up with the typing.
let isWaiting = false;
form.addEventListener("submit", async (event) => {
  const isCurrent = shownChange === changes && !awaited;
  if (isCurrent || reading.contains(event.submitter)) return;
  event.preventDefault();
  if (isWaiting) return;
  isWaiting = true;
  try {
    await awaited;
    awaited = null;
    while (shownChange !== changes) await read();
    setTimeout(() => form.requestSubmit(event.submitter ?? begin));
  } catch (failure) {
    showTrouble(failure);
  } finally {
    isWaiting = false;
  }
});

form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  form.requestSubmit(begin);
});

form.addEventListener("click", ({ target }) => {
  if (!target.dataset.line) return;
  const label = form.elements[target.dataset.line];
  // The kind that a line was taken for has no value until someone confirms it.
  if (![...label.options].some((option) => option.value === target.dataset.kind)) label.selectedOptions[0].value = target.dataset.kind;
  label.value = target.dataset.kind;
  label.dispatchEvent(new Event("input", { bubbles: true }));
});

for (const name of ["pointerover", "focusin"]) {
  form.addEventListener(name, ({ target }) => {
    const id = target.closest("[data-offer]")?.dataset.offer;
    for (const words of echo.querySelectorAll("[data-offers]")) words.classList.toggle("lit", words.dataset.offers.split(" ").includes(id));
  });
}
