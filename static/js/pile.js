// Sends a pile's pictures and barcodes one at a time, so that scanning never waits and one bad file stops no other.

import { Failure, ask, showTrouble } from "./server.js";

const [form, sending, sent, refused, again] = ["adding", "sending", "sent", "refused", "again"].map((id) => document.getElementById(id));
const queue = [];
let done = 0;
let isSending = false;

// randomUUID needs https, which a library's own network may lack.
const newToken = () => [...crypto.getRandomValues(new Uint8Array(16))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

function add(name, value) {
  const body = new FormData();
  body.append(name, value);
  body.append("token", newToken());
  queue.push({ body, label: value.name ?? value, size: value.size ?? 0 });
}

async function send({ body, label, size }) {
  try {
    if (size > form.dataset.mostMegabytes * 2 ** 20) throw new Failure("refused", form.dataset.tooLarge);
    await ask(form.action, body, { seconds: 300 });
  } catch (failure) {
    if (failure.kind !== "refused") throw failure;
    refused.append(Object.assign(document.createElement("p"), { className: "message blocking", textContent: `${label}: ${failure.message}` }));
  }
}

async function sendAll() {
  if (isSending) return;
  isSending = again.hidden = true;
  try {
    while (queue.length) {
      Object.assign(sent, { max: done + queue.length, value: done });
      sending.hidden = !queue[0].size;
      await send(queue[0]);
      queue.shift();
      done++;
      document.body.dispatchEvent(new Event("gifts-changed"));
    }
    done = 0;
    showTrouble(null);
  } catch (failure) {
    showTrouble(failure);
    again.hidden = false;
  } finally {
    isSending = false;
    sending.hidden = true;
  }
}

form.elements.barcode.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  if (event.target.value.trim()) add("barcode", event.target.value);
  event.target.value = "";
  sendAll();
});

form.elements.pictures.addEventListener("change", ({ target }) => {
  for (const file of target.files) add("picture", file);
  target.value = "";
  sendAll();
});

again.addEventListener("click", sendAll);
addEventListener("beforeunload", (event) => queue.length && event.preventDefault());
