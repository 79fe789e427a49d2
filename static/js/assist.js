// The helpers under the form's fields. They stand outside the fields, so that drawing a field anew leaves them alone.

import { save } from "./autosave.js";
import { entriesOf, form, isDrawn } from "./fields.js";
import { fill } from "./filling.js";
import { CONTROL } from "./rows.js";
import { ask, showTrouble } from "./server.js";

const PAUSE = 200;
// For each helper: its latest question, and the timer of its next.
const questions = new Map();
const timers = new Map();
let pointerIsDown = false;
let heldAdvice;

const panelOf = (helper) => form.querySelector(`[data-helper=${helper}]`);
const answerOf = (helper) => panelOf(helper).querySelector(":scope > .answer");

/** Gives nothing if a later question has been asked meanwhile. */
async function consult(helper, entries) {
  const question = ask(form.dataset.assistUrl.replace("HELPER", helper), new URLSearchParams(entries));
  questions.set(helper, question);
  const html = await question;
  return questions.get(helper) === question ? html : undefined;
}

async function refresh(helper) {
  clearTimeout(timers.get(helper));
  const boxes = [...panelOf(helper).closest(".assist").querySelectorAll("[data-asks]:is(:checked, :not([type=radio]))")];
  const entries = helper === "incipits" ? entriesOf(["incipit"]) : boxes.map((box) => [box.dataset.asks, box.value]);
  const html = await consult(helper, entries);
  if (html === undefined) return false;
  answerOf(helper).innerHTML = html;
  const seconds = answerOf(helper).querySelector("[data-retry-in]")?.dataset.retryIn;
  if (seconds && panelOf(helper).open) refreshSoon(helper, seconds * 1000);
  return true;
}

function refreshSoon(helper, delay = PAUSE) {
  clearTimeout(timers.get(helper));
  timers.set(helper, setTimeout(() => refresh(helper).catch(showTrouble), delay));
}

function showAdvice(html) {
  // A line that appears in mid-click would move the button from under the pointer.
  heldAdvice = pointerIsDown ? html : undefined;
  if (html === undefined || pointerIsDown) return;
  const fresh = Object.assign(document.createElement("template"), { innerHTML: html }).content;
  const gist = (element) => element.textContent.replace(/\s/g, "");
  for (const piece of fresh.children) {
    const place = form.querySelector(`[data-advice=${piece.dataset.advice}]`);
    if (place && gist(place) !== gist(piece)) place.replaceChildren(...piece.childNodes);
  }
}

document.addEventListener("pointerdown", () => (pointerIsDown = true));
for (const name of ["pointerup", "pointercancel"]) {
  document.addEventListener(name, () => setTimeout(() => ((pointerIsDown = false), showAdvice(heldAdvice))));
}

function askForAdvice() {
  // The editor has its own notice of a lost connection.
  if (form.querySelector("[data-advice]")) consult("advice", []).then(showAdvice, () => {});
}

form.addEventListener("saved", askForAdvice);
addEventListener("load", askForAdvice);

form.addEventListener(
  "toggle",
  async ({ target }) => {
    const { helper, afresh } = target.dataset;
    if (!helper || !target.open || (afresh === undefined && answerOf(helper).hasChildNodes())) return;
    answerOf(helper).textContent = "…";
    if (afresh !== undefined) await save();
    await refresh(helper).catch((failure) => (answerOf(helper).replaceChildren(), showTrouble(failure)));
  },
  true,
);

for (const name of ["input", "edited"]) {
  form.addEventListener(name, ({ target }) => {
    if (target.matches("[data-asks]")) refreshSoon(target.dataset.for ?? target.closest("[data-helper]").dataset.helper);
    else if (target.closest("#field-incipit")) refreshSoon("incipits");
  });
}

form.addEventListener("drawn", ({ detail: key }) => key === "incipit" && refreshSoon("incipits"));
if (isDrawn("incipit")) refreshSoon("incipits");

form.addEventListener("keydown", async (event) => {
  if (event.key !== "Enter" || !event.target.matches("[data-asks]")) return;
  event.preventDefault();
  const helper = event.target.dataset.for ?? event.target.closest("[data-helper]").dataset.helper;
  if (await refresh(helper).catch(showTrouble)) answerOf(helper).querySelector("[data-default]")?.click();
});

form.addEventListener("click", async ({ target }) => {
  const button = target.closest("[data-fill], [data-close]");
  if (!button) return;
  const [assist, panel] = [button.closest(".assist"), button.closest(".assist details")];
  try {
    if (button.dataset.fill) await fill(JSON.parse(button.dataset.fill));
  } catch (failure) {
    return showTrouble(failure);
  }
  if (panel) panel.open = false;
  // The button goes away, and the focus must not go with it.
  if (!assist.contains(document.activeElement) && document.activeElement !== document.body) return;
  (panel?.querySelector("summary") ?? assist.previousElementSibling.querySelector(CONTROL))?.focus();
});
