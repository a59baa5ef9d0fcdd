// The ledger's filter, and the citation of the cell or claim that the address names.

function startFilter(form) {
  const rows = [...form.parentElement.querySelectorAll("tr[data-paper]")];
  const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());

  function apply() {
    const words = form.elements.text.value.toLowerCase().split(/\s+/);
    const menus = [...form.querySelectorAll("select")].filter((menu) => menu.value);
    rows.forEach((row, at) => {
      row.hidden = !(menus.every((menu) => row.dataset[menu.name] === menu.value)
        && words.every((word) => texts[at].includes(word)));
    });
    form.parentElement.querySelectorAll(".lotsize-scroll")
      .forEach((box) => (box.hidden = !box.querySelector("tbody tr:not([hidden])")));
    document.querySelectorAll(".lotsize-cite").forEach((box) => (box.hidden = document.querySelector(":target")?.hidden));
    form.querySelector("output").textContent = `${rows.filter((row) => !row.hidden).length} of ${rows.length} cells and claims`;
  }
  form.addEventListener("input", apply);
  form.addEventListener("submit", (event) => event.preventDefault());
  apply();
}

function citationBox(citation) {
  const box = document.createElement("div");
  box.className = "lotsize-cite";
  box.innerHTML = '<span></span><button type="button">Copy citation</button>';
  const [text, button] = box.children;
  text.textContent = citation;
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(citation);
      button.textContent = "Copied";
    } catch {  // a page served over plain http has no clipboard
      getSelection().selectAllChildren(text);
      button.textContent = "Selected: now copy it";
    }
  });
  return box;
}

async function offerCitation() {
  document.querySelectorAll(".lotsize-cite-row, .lotsize-cite").forEach((node) => node.remove());
  const target = document.querySelector("[data-citation]:target");
  if (!target) return;
  if (target.hidden) {
    const form = document.querySelector(".lotsize-filter");
    form.reset();
    form.dispatchEvent(new Event("input"));
  }
  target.closest("details")?.setAttribute("open", "");
  let holder = target;
  if (target.cells) {
    const row = target.parentElement.insertRow(target.sectionRowIndex + 1);
    row.className = "lotsize-cite-row";
    holder = Object.assign(row.insertCell(), { colSpan: target.cells.length });
  }
  holder.append(citationBox(target.dataset.citation));
  await window.MathJax?.startup?.promise;  // typesetting moves everything below it
  target.scrollIntoView({ block: "start", behavior: "instant" });
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".lotsize-filter").forEach(startFilter));
window.addEventListener("load", offerCitation);
window.addEventListener("hashchange", offerCitation);
