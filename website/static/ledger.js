// The ledger's filter. The address is its only memory, so a view can be shared, reloaded and gone back to.

function menu(name, label, choices) {
  const options = [["", "all"], ...choices].map(([value, text]) => new Option(text, value));
  return element("label", {}, `${label} `, element("select", { name }, ...options));
}

function filterForm(rows, { papers, cited, earlier }) {
  const wordsIn = (column) => [...new Set(rows.map((row) => row.dataset[column]).filter(Boolean))].sort()
    .map((word) => [word, word.replace("_", " ")]);
  const search = element("input", { type: "search", name: "text", placeholder: "number, author, title or ID" });
  const changes = { changed: "a new verdict", revised: "a new value", reworded: "new words", same: "no change" };
  return element("form", { className: "lotsize-filter", role: "search", ariaLabel: "Ledger", autocomplete: "off" },
    element("label", {}, "Search ", search),
    menu("paper", "Paper", Object.entries(papers).map(([key, { title }]) => [key, title])),
    menu("standing", "Standing", wordsIn("standing")),
    menu("verdict", "Verdict", wordsIn("verdict")),
    menu("finding", "Finding of the errata", Object.keys(cited).filter((id) => cited[id].evidence).map((id) => [id, id])),
    menu("since", `Since ${earlier}`, Object.entries(changes)),
    element("button", { type: "reset" }, "Show all"),
    element("p", { hidden: true }),
    element("output", { ariaLive: "polite" }));
}

// Say which finding's rows are shown, and lead back to it.
function nameFinding(banner, id, finding) {
  banner.hidden = !finding;
  if (!finding) return;
  banner.replaceChildren("These rows belong to the finding ", element("strong", {}, `“${finding.title}”`), ". See it ",
    element("a", { href: `errata.html#${id}` }, "in the errata"), ", or see ",
    element("a", { href: finding.evidence }, "its evidence"), ".");
}

async function startFilter(ledger) {
  const { papers, cited } = await results();
  const rows = [...ledger.querySelectorAll("tr[data-paper]")];
  const form = filterForm(rows, await results());
  ledger.prepend(form);
  const controls = [...form.querySelectorAll("[name]")];
  const menus = [...form.querySelectorAll("select")];
  const entries = rows.map((row) => {
    const parts = [...row.querySelectorAll(".lotsize-note:not(.lotsize-ways), .verdict")].map((part) => part.textContent);
    const text = [...parts, row.dataset.finding, paperNames(papers, row.id)].join(" ");
    return { ...cited[row.id], id: row.id, findings: row.dataset.finding.split(" "), text };
  });

  function apply() {
    const { hits, remark } = lookUp(form.elements.text.value, entries);
    const wanted = new Set(hits.map(({ id }) => id));
    const chosen = menus.filter(({ value }) => value);
    for (const row of rows) {
      const inMenus = chosen.every(({ name, value }) => row.dataset[name].split(" ").includes(value));
      row.hidden = !(inMenus && wanted.has(row.id));
    }
    for (const part of ledger.querySelectorAll(".lotsize-list, .lotsize-paper")) {
      part.hidden = !part.querySelector("tr[data-paper]:not([hidden])");
    }
    const finding = form.elements.finding.value || form.elements.text.value.trim();
    nameFinding(form.querySelector("p"), finding, cited[finding]?.evidence && cited[finding]);
    const count = rows.filter((row) => !row.hidden).length;
    form.querySelector("output").textContent = `${count} of ${rows.length} cells and claims. ${remark ?? ""}`;
  }

  function readAddress() {
    const asked = new URLSearchParams(location.search);
    const unknown = [];
    for (const control of controls) {
      const value = asked.get(control.name) ?? "";
      control.value = value;
      if (control.value !== value) {
        unknown.push(` There is no ${control.name} “${value}”, so that is not filtered.`);
        control.value = "";
      }
    }
    apply();
    form.querySelector("output").append(...unknown);
  }

  function writeAddress(hash) {
    const address = new URL(location.href);
    address.search = new URLSearchParams(controls.filter(({ value }) => value).map(({ name, value }) => [name, value]));
    address.hash = hash;
    history.replaceState(history.state, "", address);
    apply();
  }

  function changed() {
    ledger.querySelector(".lotsize-cite-row")?.remove();
    writeAddress("");
  }

  function clear() {
    controls.forEach((control) => (control.value = ""));
  }

  form.addEventListener("input", changed);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => {
    clear();
    changed();
  });
  ledger.addEventListener("lotsize-wanted", ({ target }) => {
    if (!target.hidden) return;
    clear();
    writeAddress(location.hash);
  });
  window.addEventListener("popstate", readAddress);
  readAddress();
  if (form.elements.finding.value && !location.hash) form.querySelector("p").scrollIntoView({ behavior: "instant" });
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll(".lotsize-ledger").forEach(startFilter));
