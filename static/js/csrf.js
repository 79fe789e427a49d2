// Signing in changes the token, so a page that was already open in another tab must not send the one it came with.

import { csrfToken } from "./server.js";

const FIELD = "csrfmiddlewaretoken";

document.addEventListener("formdata", ({ formData }) => {
  if (formData.has(FIELD) && csrfToken()) formData.set(FIELD, csrfToken());
});

document.addEventListener("htmx:configRequest", ({ detail }) => {
  detail.headers["X-CSRFToken"] = csrfToken();
  // Django would prefer it to the header.
  detail.formData.delete(FIELD);
});
