// The citation of the cell, table, claim or finding that the address names.

function copyable(kind, content) {
  const text = element("pre", {}, content);
  const button = element("button", { type: "button" }, `Copy ${kind}`);
  button.addEventListener("click", async () => {
    const status = button.parentElement.querySelector("output");
    try {
      await navigator.clipboard.writeText(content);
      status.textContent = `The ${kind} is on the clipboard.`;
    } catch {  // a page served over plain http has no clipboard
      getSelection().selectAllChildren(text);
      status.textContent = `The ${kind} is selected: now copy it.`;
    }
  });
  return [text, button];
}

function citationBox({ sentence, bibtex }) {
  const link = new URL(location.href);
  link.search = "";
  const [sentenceText, copySentence] = copyable("citation", sentence);
  const [entryText, copyEntry] = copyable("BibTeX", bibtex);
  return element("div", { className: "lotsize-cite" },
    sentenceText, copySentence, copyEntry, " ", element("a", { href: link }, "Permanent link"),
    element("output"), entryText);
}

function reportUnknown(id) {
  const search = new URL(`search.html?q=${encodeURIComponent(id)}`, siteRoot);
  const message = element("p", { className: "lotsize-unknown", role: "alert" },
    "This page has nothing with the ID ", element("code", {}, id), ". ",
    element("a", { href: search }, "Search the book for it"), ".");
  document.querySelector("article h1").after(message);
  window.scrollTo({ top: 0, behavior: "instant" });
}

async function offerCitation() {
  const id = idInAddress();
  const target = document.getElementById(id);
  const cited = target?.matches(".lotsize-citable, td") && (await results()).cited[id];
  if (id !== idInAddress()) return;  // the reader has moved on in the meantime
  document.querySelectorAll(".lotsize-cite-row, .lotsize-cite, .lotsize-unknown").forEach((node) => node.remove());
  if (!target && id.includes("/")) reportUnknown(id);
  if (!cited) return;

  target.dispatchEvent(new Event("lotsize-wanted", { bubbles: true }));  // so that no filter hides it
  target.closest("details")?.setAttribute("open", "");
  const box = citationBox(cited);
  if (target.cells) {
    target.after(element("tr", { className: "lotsize-cite-row" }, element("td", { colSpan: target.cells.length }, box)));
  } else if (target.matches("td")) {
    target.closest(".lotsize-scroll").after(box);
  } else {
    target.firstElementChild.after(box);
  }
}

// Typesetting and fitting move everything, so the browser's own jump to an ID falls short.
async function showTarget() {
  await offerCitation();
  await fitToWindow();
  const target = document.getElementById(idInAddress());
  const block = target?.matches("td") ? "center" : "start";
  target?.scrollIntoView({ block, inline: "start", behavior: "instant" });
}

function addCiteLinks() {
  for (const cited of document.querySelectorAll(".lotsize-citable:not(tr)")) {
    const link = element("a", { href: `#${cited.id}`, className: "lotsize-cite-link", ariaLabel: `Cite ${cited.id}` }, "Cite");
    cited.firstElementChild.append(" ", link);
  }
}

document.addEventListener("DOMContentLoaded", addCiteLinks);
window.addEventListener("load", showTarget);
window.addEventListener("hashchange", showTarget);
