// The one matcher behind the site's search and the ledger's filter.

// The sizes that a typed number can mean. `readings` in the package's cite.py has the same rules.
function readings(text) {
  const bare = text.trim().replace(/^[-+−–$€£]+|%$|[\s'’_]/g, "");
  const found = [];
  for (const [thousands, point] of [[",", "."], [".", ","]]) {
    const whole = `\\d*|[1-9]\\d{0,2}(?:[${thousands}]\\d{2,3})*[${thousands}]\\d{3}`;
    if (new RegExp(`^(?=.*\\d)(?:${whole})(?:[${point}]\\d*)?$`).test(bare)) {
      found.push(Number(bare.replaceAll(thousands, "").replace(point, ".")));
    }
  }
  return found;
}

const MOST_NEAREST = 5;
const GREEK = { α: "alpha", β: "beta", δ: "delta", η: "eta" };  // as the IDs spell them
// What a reference has besides names and a title: initials, a year and joining words.
const FILLER = /\b[A-Z]\.(?!\d)|(?<![=\d.,]\s*)\b(19|20)\d\d[a-z]?\b(?![.,]\d)|\b(et al|and|by)\b/g;
// A numbered part of a paper, such as "Table 2". Its number is no printed number.
const PART = /\b(table|example|section|proposition|appendix)[\s-]*(\d+(?:\.\d+)*)/g;
// A number, with the name in front of it if it comes as "A = 200".
const NUMBER = /(?:([\p{L}\d_*]+)\s*=\s*[-−]?|(?<![\p{L}\d_]))(\d*[.,]?\d+(?:[.,'’]\d+|\s\d{3}(?![\d]))*)/gu;

function wordsOf(text) {
  return text.toLowerCase().match(/\p{L}+|\d+/gu) ?? [];
}

function prints(entry, number) {
  return Boolean(entry.printed) && readings(number).includes(Math.abs(entry.printed));
}

// Whether an entry is in a row such as "A=200", which its ID shows.
function hasInput(entry, name, number) {
  const inputs = entry.id.toLowerCase().matchAll(/(\w+)=-?([\d.]+)/g);
  return [...inputs].some(([, input, value]) => input === name && readings(number).includes(Number(value)));
}

// The tests that a phrase sets, and the numbers in it.
function readPhrase(query) {
  const tests = [], numbers = [];
  const words = query.replace(FILLER, " ").toLowerCase()
    .replace(/[αβδη]/g, (letter) => GREEK[letter])
    .replace(PART, (_, kind, number) => {
      const part = `${kind === "section" ? "text" : kind}-${number}`;
      tests.push(({ id }) => id.split("/").includes(part));
      return " ";
    })
    .replace(NUMBER, (_, name, number) => {
      numbers.push(number);
      tests.push((entry) => prints(entry, number) || hasInput(entry, name, number));
      return " ";
    });
  for (const word of wordsOf(words)) {
    tests.push((entry) => (entry.words ??= wordsOf(`${entry.id} ${entry.text}`)).some((its) => its.startsWith(word)));
  }
  return { tests, numbers: numbers.filter((number) => readings(number).length) };
}

function withNumber(number, entries) {
  const hits = entries.filter((entry) => prints(entry, number));
  if (hits.length) return { hits, by: "number" };
  const distance = ({ printed, mended = printed }) =>
    Math.min(...readings(number).flatMap((size) => [printed, mended].map((form) => Math.abs(Math.abs(form) - size))));
  const nearest = entries.filter(({ printed }) => printed).sort((one, other) => distance(one) - distance(other));
  const remark = `None of the papers prints ${number}. These are the nearest numbers.`;
  return { hits: nearest.slice(0, MOST_NEAREST), by: "number", remark };
}

// What has this ID, or lies under it. The ID may be cut short, or stand at the end of a link.
function withId(query, entries) {
  const wanted = query.toLowerCase().replace(/.*#|^\(|[/.,;)]+$/g, "");
  const ids = (entry) => [entry.id.toLowerCase(), ...(entry.findings ?? [])];
  const exactly = entries.filter((entry) => ids(entry).includes(wanted));
  const hits = exactly.length ? exactly : entries.filter((entry) => ids(entry).some((id) => id.includes(wanted)));
  return { hits, by: "id" };
}

// The entries that a query names. An entry has an `id` and a `text`. A cell also has its `printed` number,
// a misprint its `mended` one, and a row of the ledger the IDs of its `findings`.
// The answer has the `hits`, whether they were found `by` number, id or words, and perhaps a `remark`.
function lookUp(query, entries) {
  query = query.trim();
  if (readings(query).length) return withNumber(query, entries);
  if (/^\S+\/\S*$/.test(query)) return withId(query, entries);
  const { tests, numbers } = readPhrase(query);
  const hits = entries.filter((entry) => tests.every((test) => test(entry)));
  if (hits.length || !numbers.length) return { hits, by: numbers.length ? "number" : "words" };
  const longest = numbers.reduce((one, other) => (other.length >= one.length ? other : one));
  return { remark: `Nothing fits all of that. These print ${longest}.`, ...withNumber(longest, entries) };
}

// All the names of the paper that an ID belongs to.
function paperNames(papers, id) {
  return Object.values(papers[id.split("/")[0]]).join(" ");
}
