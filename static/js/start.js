// The page that starts a record: the proposals follow the typing, and point at the words that they came from.

import { Failure, ask, showTrouble } from "./server.js";

const PAUSE = 200;
const [form, reading, echo, file, score, begin] = ["start", "reading", "echo", "file", "score", "begin"].map((id) =>
  document.getElementById(id),
);
let changes = 0;
let shownChange = 0;
let timer, upload;
let worksheetIsChosen = false;
const keptAs = `partbook:${document.body.dataset.user}:start`;

function showWhatTheWorksheetFills() {
  for (const line of form.querySelectorAll(".fills")) line.hidden = line.dataset.worksheet !== form.elements.worksheet.value;
}

function show(html) {
  const focused = reading.contains(document.activeElement) && document.activeElement.id;
  reading.innerHTML = html;
  if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  echo.replaceChildren(document.getElementById("segments")?.content ?? "");
  echo.hidden = !echo.textContent;
  const { worksheet = "general", summary = "" } = reading.querySelector(".offers")?.dataset ?? {};
  if (!worksheetIsChosen) form.elements.worksheet.value = worksheet;
  showWhatTheWorksheetFills();
  document.getElementById("reading-state").textContent = summary;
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
  keep();
}

// The tab keeps the page through a reload or a change of language. A browser may refuse storage, or run out of it.
function keep() {
  const fields = new URLSearchParams(new FormData(form));
  fields.delete("csrfmiddlewaretoken");
  try {
    sessionStorage.setItem(keptAs, JSON.stringify({ fields: `${fields}`, score: score.innerHTML, worksheetIsChosen }));
  } catch {}
}

function keptPage() {
  try {
    return JSON.parse(sessionStorage.getItem(keptAs));
  } catch {
    return null;
  }
}

/** Only the server knows whether the kept page has become a record, since sending it may have failed. */
async function restore(kept) {
  const fields = new URLSearchParams(kept.fields);
  fields.set("kept", "");
  const html = await ask(form.dataset.readingUrl, fields);
  if (!html) sessionStorage.removeItem(keptAs);
  if (!html || changes) return;
  form.elements.title.value = fields.get("title");
  form.elements.music_only.checked = fields.has("music_only");
  form.elements.worksheet.value = fields.get("worksheet");
  worksheetIsChosen = kept.worksheetIsChosen;
  score.innerHTML = kept.score;
  show(html);
  keep();
}

function changed(delay) {
  changes++;
  clearTimeout(timer);
  timer = setTimeout(() => read().catch(showTrouble), delay);
}

async function readFile([chosen]) {
  let answer = "";
  score.replaceChildren();
  try {
    if (chosen?.size > file.dataset.mostMegabytes * 1024 * 1024) throw new Failure("refused", file.dataset.tooLarge);
    const body = new FormData();
    body.append("file", chosen);
    if (chosen) answer = await ask(file.dataset.url, body);
    if (chosen === file.files[0]) score.innerHTML = answer;
  } catch (failure) {
    if (chosen !== file.files[0]) return;
    file.value = "";
    if (failure.kind !== "refused") showTrouble(failure);
    const textContent = failure.message && `${chosen.name}: ${failure.message}`;
    if (textContent) score.append(Object.assign(document.createElement("p"), { className: "message blocking", textContent }));
  }
  changed(0);
}

form.addEventListener("input", ({ target }) => {
  if (target === file) upload = readFile(file.files);
  else if (target.name === "worksheet") worksheetIsChosen = true;
  else if (target.name !== "music_only") changed(target.name === "title" ? PAUSE : 0);
  showWhatTheWorksheetFills();
  keep();
});

// Only proposals that are on the page are accepted, so the page first catches up with the typing.
let isWaiting = false;
form.addEventListener("submit", async (event) => {
  const isCurrent = shownChange === changes && !upload;
  if (isCurrent || reading.contains(event.submitter)) return;
  event.preventDefault();
  if (isWaiting) return;
  isWaiting = true;
  try {
    await upload;
    upload = null;
    while (shownChange !== changes) await read();
    setTimeout(() => form.requestSubmit(begin));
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

for (const name of ["pointerover", "focusin"]) {
  form.addEventListener(name, ({ target }) => {
    const id = target.closest("[data-offer]")?.dataset.offer;
    for (const words of echo.children) words.classList.toggle("lit", words.dataset.offers.split(" ").includes(id));
  });
}

// After Back, the browser may put the text back by itself.
addEventListener("pageshow", async ({ persisted }) => {
  const kept = keptPage();
  if (kept && !persisted) await restore(kept).catch(showTrouble);
  if (form.elements.title.value) changed(0);
});
