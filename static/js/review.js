// The review page. Words that were typed and not sent go with the decision, and outlast a visit to the editor.

const decision = document.getElementById("decision");
const forms = [...document.querySelectorAll(".commenting")];
const nameOf = (form) => `comment.${form.dataset.identifier}.${form.elements.key.value}`;
const unsent = () => forms.filter((form) => form.elements.text.value.trim()).map((form) => [nameOf(form), form.elements.text.value]);

function reopen(name, text) {
  const [, identifier, key] = name.split(".");
  const own = forms.filter((form) => form.dataset.identifier === identifier);
  // The last is that for the empty fields.
  const form = own.find((one) => one.elements.key.value === key) ?? own.at(-1);
  const added = [...(form?.parentElement.querySelectorAll(".comment") ?? [])];
  if (!form || added.some((comment) => comment.dataset.text === text.trim().replace(/\s+/g, " "))) return;
  form.elements.key.value = key;
  form.elements.text.value = text;
  form.hidden = false;
  for (let fold = form.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
}

function remember(place) {
  // Only a record that waits has the box.
  const reply = decision.elements.reply ?? { value: "" };
  const kept = JSON.parse(sessionStorage.getItem(place)) ?? { reply: "", comments: [] };
  reply.value ||= kept.reply;
  for (const [name, text] of kept.comments) reopen(name, text);
  addEventListener("pagehide", () => sessionStorage.setItem(place, JSON.stringify({ reply: reply.value, comments: unsent() })));
}

if (decision) {
  decision.addEventListener("formdata", ({ formData }) => {
    for (const [name, text] of unsent()) formData.append(name, text);
  });
  try {
    remember(`partbook:${document.body.dataset.user}:review:${decision.dataset.review}`);
  } catch {
    // A browser may refuse storage.
  }
}
