// What every staff page needs.

import { keptRecords } from "./kept.js";
import { ask, failureOf, showTrouble } from "./server.js";

for (const name of ["htmx:responseError", "htmx:sendError", "htmx:timeout"]) {
  document.addEventListener(name, ({ detail: { elt, xhr } }) => {
    // The editor has its own notice of a lost connection.
    const explained = document.querySelector("#save-trouble") && elt.matches("[data-quiet], [role=combobox]");
    if (!explained) showTrouble(failureOf(xhr.status, xhr.responseText));
  });
}

document.addEventListener("htmx:afterRequest", ({ detail: { elt, successful } }) => {
  if (!successful) return;
  showTrouble(null);
  if (elt.matches(".commenting")) elt.reset();
});

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) menu.open = menu.contains(except);
}

document.addEventListener("focusin", ({ target }) => closeMenus(target));

document.addEventListener("keydown", ({ key, target }) => {
  if (key !== "Escape") return;
  target.closest(".menu")?.querySelector("summary").focus();
  closeMenus(null);
});

document.addEventListener("click", ({ target }) => {
  closeMenus(target.closest("a[download]") ? null : target);
  if (target.matches("[data-tick-all]")) {
    for (const box of target.form.querySelectorAll("[type=checkbox]")) box.checked = target.checked;
  }
  const form = target.closest("[data-comment]")?.closest("div").querySelector(".commenting");
  if (form) {
    form.hidden = false;
    form.elements.text.focus();
  }
});

/** What was typed in a record that has since been merged or deleted cannot be put back, so it is shown to be copied. */
async function showHeld(place, { identifier, entries, forget }) {
  const html = await ask(place.dataset.heldUrl.replace("RECORD", identifier), new URLSearchParams(entries));
  const notice = Object.assign(document.createElement("div"), { innerHTML: html });
  if (!notice.querySelector("[data-gone]")) return false;
  notice.querySelector("[data-discard]").addEventListener("click", () => (forget(), notice.remove()));
  place.append(notice);
  return true;
}

const held = document.querySelector("[data-held-url]");
const reminder = document.getElementById("kept-elsewhere");
for (const kept of held ? keptRecords() : []) {
  if (!reminder && !held.dataset.heldFor.split(" ").includes(kept.identifier)) continue;
  showHeld(held, kept)
    .catch(() => false)
    .then((isShown) => {
      if (isShown || !reminder) return;
      const link = Object.assign(document.createElement("a"), { href: kept.url, textContent: kept.title });
      reminder.querySelector("ul").appendChild(document.createElement("li")).append(link);
      reminder.hidden = false;
    });
}
