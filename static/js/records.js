// The address follows the filter, so that Back, a reload, a bookmark and a change of language all keep it.

const form = document.getElementById("filters");

form.addEventListener("input", () => {
  const chosen = [...new FormData(form)].filter(([, value]) => value);
  const address = location.pathname + (chosen.length ? `?${new URLSearchParams(chosen)}` : "");
  history.replaceState(null, "", address);
  document.querySelector(".languages [name=next]").value = address;
});
