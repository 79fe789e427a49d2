// Requests to Partbook, and what to say when they fail.

export class Failure extends Error {
  /** @param {"offline" | "signedOut" | "refused"} kind */
  constructor(kind, reason = "") {
    super(reason);
    this.kind = kind;
  }
}

// Read at each request, since signing in again in another tab changes it.
export const csrfToken = () => document.cookie.match(/(?:^|; )csrftoken=([^;]*)/)?.[1] ?? "";

export function failureOf(status, text) {
  if (status === 422) return new Failure("refused", text);
  // A proxy's 503 is a page; Partbook's own is one sentence.
  if (status === 503 && !text.includes("<")) return new Failure("offline", text);
  return new Failure(status === 401 || status === 403 ? "signedOut" : "offline");
}

/** Gets the URL, or posts the body to it, and gives the answer's text. */
export async function ask(url, body, { keepalive = false, seconds = 15 } = {}) {
  let response, text;
  try {
    response = await fetch(url, {
      method: body ? "POST" : "GET",
      headers: { "HX-Request": "true", "X-CSRFToken": csrfToken() },
      signal: AbortSignal.timeout(seconds * 1000),
      body,
      keepalive,
    });
    text = await response.text();
  } catch {
    throw new Failure("offline");
  }
  if (!response.ok) throw failureOf(response.status, text);
  return text;
}

export function showTrouble(failure) {
  const notice = document.getElementById("trouble");
  notice.hidden = !failure;
  notice.textContent = failure ? failure.message || notice.dataset[failure.kind] : "";
}
