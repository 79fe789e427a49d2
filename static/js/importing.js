// The import pages, and the page that compares a record with its source.

// The server cuts off a far too large upload without a word, so it is refused here first.
document.querySelector("[data-largest]")?.addEventListener("change", ({ target }) => {
  const isTooLarge = target.files[0]?.size > Number(target.dataset.largest);
  target.setCustomValidity(isTooLarge ? target.dataset.tooLarge : "");
  target.reportValidity();
});

// Choosing a piece on one side marks what it goes with on the other, and brings that into view.
document.querySelector(".comparison")?.addEventListener("click", ({ target }) => {
  const piece = target.closest("[data-piece]");
  if (!piece) return;
  const partners = [...piece.querySelectorAll("a")].map((link) => document.getElementById(link.hash.slice(1)));
  for (const one of document.querySelectorAll("[data-piece]")) {
    one.classList.toggle("paired", one === piece || partners.includes(one));
  }
  partners[0]?.scrollIntoView({ block: "nearest" });
});
