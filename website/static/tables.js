// A paper's table: a choice of the lines to show, and labels that stay in view while it scrolls.

function offerLines(table) {
  const choices = element("fieldset", { ariaLabel: "Lines to show" }, "Show: ");
  for (const line of table.querySelector(".lines").children) {
    const copies = table.querySelectorAll(`.${line.className}`);
    const box = element("input", { type: "checkbox", checked: true, autocomplete: "off" });
    const apply = () => copies.forEach((copy) => (copy.hidden = !box.checked));
    keepSetting(box, `${table.id} ${line.className}`);
    box.addEventListener("change", apply);
    box.addEventListener("change", fitToWindow);
    apply();
    choices.append(element("label", {}, box, " ", line.textContent), " ");
  }
  table.querySelector(".lotsize-scroll").before(choices);
}

// Set a wide table more tightly. Pin the columns of labels, as far as they leave half of the window to the numbers.
function pinLabels(box) {
  const cells = [...box.querySelectorAll("th, .lines")];
  for (const cell of cells) {
    cell.classList.remove("pinned", "last");
    cell.style.left = "";
  }
  box.classList.remove("tight", "too-wide");
  box.classList.toggle("tight", overflows(box));
  box.classList.toggle("too-wide", overflows(box));
  const start = box.querySelector("table").getBoundingClientRect().left;
  const end = Math.min(box.querySelector(".lines").getBoundingClientRect().right + 1, start + 0.55 * box.clientWidth);
  const places = cells.map((cell) => cell.getBoundingClientRect());
  const edge = Math.max(start, ...places.map(({ right }) => right).filter((right) => right <= end));
  cells.forEach((cell, at) => {
    if (places[at].right > edge) return;
    cell.classList.add("pinned");
    cell.classList.toggle("last", places[at].right > edge - 1);
    cell.style.left = `${places[at].left - start}px`;
  });
  box.style.scrollPaddingLeft = `${edge - start}px`;
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".lotsize-paper-table").forEach(offerLines));
