// The page that starts a record from a typed title page or a score file.

import { PAUSE, changed, form, isUntouched, show, waitFor } from "./reading.js";
import { Failure, ask, showTrouble } from "./server.js";

const [file, score] = ["file", "score"].map((id) => document.getElementById(id));
let worksheetIsChosen = false;
const keptAs = `partbook:${document.body.dataset.user}:start`;

function showWhatTheWorksheetFills() {
  for (const line of form.querySelectorAll(".fills")) line.hidden = line.dataset.worksheet !== form.elements.worksheet.value;
}

form.addEventListener("shown", () => {
  if (!worksheetIsChosen) form.elements.worksheet.value = form.querySelector(".offers")?.dataset.worksheet ?? "general";
  showWhatTheWorksheetFills();
  keep();
});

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
  if (!html || !isUntouched()) return;
  form.elements.title.value = fields.get("title");
  form.elements.music_only.checked = fields.has("music_only");
  form.elements.worksheet.value = fields.get("worksheet");
  worksheetIsChosen = kept.worksheetIsChosen;
  score.innerHTML = kept.score;
  show(html);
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
  if (target === file) waitFor(readFile(file.files));
  else if (target.name === "worksheet") worksheetIsChosen = true;
  else if (target.name !== "music_only") changed(target.name === "title" ? PAUSE : 0);
  showWhatTheWorksheetFills();
  keep();
});

// After Back, the browser may put the text back by itself.
addEventListener("pageshow", async ({ persisted }) => {
  const kept = keptPage();
  if (kept && !persisted) await restore(kept).catch(showTrouble);
  if (form.elements.title.value) changed(0);
});
