// A fact that is pointed at lights up its words on the picture.

const leaves = [...document.querySelectorAll(".leaf")];
const caption = document.getElementById("caption");

function light(fact) {
  const spots = JSON.parse(document.getElementById("spots").textContent)[fact.dataset.offer] ?? [];
  for (const leaf of leaves) leaf.querySelector("svg").replaceChildren();
  for (const [place, x, y, width, height] of spots) {
    const spot = document.createElementNS("http://www.w3.org/2000/svg", "rect");
    for (const [name, share] of Object.entries({ x, y, width, height })) spot.setAttribute(name, share);
    leaves[place].querySelector("svg").append(spot);
  }
  const first = leaves[spots[0]?.[0]];
  first?.parentElement.scrollTo({ left: first.offsetLeft });
  if (caption) caption.textContent = fact.querySelector(".why").textContent;
}

for (const name of leaves.length ? ["pointerover", "focusin"] : []) {
  document.addEventListener(name, ({ target }) => {
    const fact = target.closest("[data-offer]");
    if (fact) light(fact);
  });
}
