// The check screen. The server keeps its state with each reading, and the tab keeps what the server has yet to hear.

import { PAUSE, changed, form, show } from "./reading.js";

const keptAs = `partbook:${document.body.dataset.user}:check:${form.dataset.page}`;
const questions = [...form.querySelectorAll("[data-asks]")];
const boxes = [form.elements.title, ...questions.map((question) => question.querySelector("input"))];

/** A browser may refuse storage. */
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

const unheard = withStorage((storage) => JSON.parse(storage.getItem(keptAs)));

form.addEventListener("shown", () => {
  const open = form.querySelector("[data-open]").dataset.open.split(" ");
  for (const question of questions) question.hidden = !open.includes(question.dataset.asks);
  withStorage((storage) => storage.removeItem(keptAs));
});

function typed(delay) {
  withStorage((storage) => storage.setItem(keptAs, JSON.stringify(boxes.map((box) => box.value))));
  changed(delay);
}

form.addEventListener("input", ({ target }) => {
  // Only a person's own choice is sent as one. A sure match must give way when the text is corrected.
  if (target.name === "belongs") form.elements.ours.value = target.value;
  typed(boxes.includes(target) ? PAUSE : 0);
});

// A barcode scanner ends with Enter, which must not send a record that nobody has looked at.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || event.ctrlKey || event.metaKey || !event.target.matches("input")) return;
  event.preventDefault();
  const place = boxes.indexOf(event.target);
  if (place > 0) (boxes.slice(place + 1).find((box) => box.checkVisibility()) ?? form.elements.begin).focus();
});

show();
if (unheard) {
  boxes.forEach((box, place) => (box.value = unheard[place]));
  typed(0);
}
