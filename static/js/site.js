// What every staff page needs.

import { keptRecords } from "./kept.js";
import { failureOf, showTrouble } from "./server.js";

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

const reminder = document.getElementById("kept-elsewhere");
for (const { title, url } of reminder ? keptRecords() : []) {
  const link = Object.assign(document.createElement("a"), { href: url, textContent: title });
  reminder.querySelector("ul").appendChild(document.createElement("li")).append(link);
  reminder.hidden = false;
}
