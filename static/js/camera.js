// Pictures are sent as soon as they are taken or chosen.

for (const form of document.querySelectorAll(".camera")) {
  const message = form.querySelector(".message");
  form.addEventListener("change", ({ target }) => {
    const tooLarge = [...target.files].find((file) => file.size > form.dataset.mostMegabytes * 2 ** 20);
    message.classList.toggle("blocking", Boolean(tooLarge));
    if (tooLarge) {
      message.textContent = `${tooLarge.name}: ${form.dataset.tooLarge}`;
      form.reset();
    } else if (target.files.length) {
      message.textContent = form.dataset.sending;
      form.submit();
    }
  });
  // After Back, the last picture must not go along with the next.
  addEventListener("pageshow", () => {
    form.reset();
    message.textContent = "";
  });
}
