// Adds papers, printed numbers and IDs to the site's search, which by itself knows only words.

const MOST_HITS = 40;

function pageLink(address, text) {
  return element("a", { href: new URL(`book/${address}`, siteRoot) }, text);
}

function paperHit({ id: key, title, name }) {
  return element("li", {},
    pageLink(`${key}.html`, `${title} (${key})`),
    element("p", {}, `Our chapter on ${name}. See also `,
      pageLink(`errata.html#${title.toLowerCase().replace(/[^a-z0-9]+/g, "-")}`, "its errata"), " and ",
      pageLink(`ledger.html?paper=${key}`, "its numbers in the ledger"), "."));
}

function citedHit({ id, page, sentence }) {
  return element("li", {}, pageLink(`${page}.html#${id}`, id), element("p", {}, sentence));
}

// A search for single words only misleads if the query is a number, an ID, an author or a whole title.
function isBeyondWords(query, by, papers) {
  const surnames = wordsOf(papers.map(({ authors }) => authors).join(" ")).filter((word) => word.length > 1);
  const words = wordsOf(query);
  return by !== "words" || words.length > 4 || words.some((word) => surnames.includes(word));
}

async function searchResults(wordResults) {
  const query = new URLSearchParams(location.search).get("q") ?? "";
  if (!wordsOf(query).length) return;
  const { papers, cited } = await results();
  const entries = (all) => Object.entries(all).map(([id, one]) => ({ ...one, id, text: paperNames(papers, id) }));

  const paperHits = lookUp(query, entries(papers)).hits;
  const { hits, by, remark } = lookUp(query, entries(cited));
  if (!hits.length) return;

  // A paper's own links lead to all its numbers.
  const items = paperHits.length ? paperHits.map(paperHit) : hits.map(citedHit);
  const found = element("div", { id: "lotsize-hits" },
    element("h2", {}, "Papers and their numbers"),
    element("p", {}, remark ?? ""),
    element("ul", { className: "search" }, ...items.slice(0, MOST_HITS)));
  if (items.length > MOST_HITS) {
    found.append(element("p", {}, `These are the first ${MOST_HITS} of ${items.length}. `,
      pageLink(`ledger.html?text=${encodeURIComponent(query)}`, "See all in the ledger"), "."));
  }
  wordResults.before(found);
  wordResults.hidden = isBeyondWords(query, by, Object.values(papers));
}

document.addEventListener("DOMContentLoaded", () => document.querySelectorAll("#search-results").forEach(searchResults));
