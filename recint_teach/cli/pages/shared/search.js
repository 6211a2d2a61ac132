// Search the course with MiniSearch. The library and the text load when the dialog first opens.

(() => {
  const MAX_RESULTS = 30;
  const EXCERPT_LENGTH = 180;

  const dialog = document.getElementById("search");
  const input = dialog.querySelector("input");
  const summary = dialog.querySelector(".note");
  const list = dialog.querySelector("ol");
  let index = null;

  async function open() {
    dialog.showModal();
    input.select();
    if (index) return;
    summary.textContent = "Loading the index…";
    try {
      await Promise.all([dialog.dataset.library, dialog.dataset.index].map(loadScript));
    } catch {
      summary.textContent = "The index could not be loaded. Check your connection, and try again.";
      return;
    }
    index = buildIndex();
    showResults();
  }

  function loadScript(src) {
    return new Promise((resolve, reject) => {
      const script = element("script", { src, onload: resolve, onerror: reject });
      document.head.append(script);
    });
  }

  function buildIndex() {
    const built = new MiniSearch({
      fields: ["heading", "text"],
      searchOptions: {
        combineWith: "AND",
        prefix: true,
        fuzzy: (term) => (term.length > 5 ? 1 : 0),
        boost: { heading: 3 },
      },
    });
    built.addAll(SEARCH_ENTRIES.map((entry, id) => ({ ...entry, id })));
    return built;
  }

  function showResults() {
    if (!index) return;
    const results = index.search(input.value);
    list.replaceChildren(...results.slice(0, MAX_RESULTS).map(resultItem));
    summary.textContent = input.value.trim() ? describeCount(results.length) : "";
  }

  function describeCount(count) {
    if (count === 0) return "Nothing was found.";
    if (count > MAX_RESULTS) return `The best ${MAX_RESULTS} of ${count} results`;
    return count === 1 ? "1 result" : `${count} results`;
  }

  function resultItem({ id, terms }) {
    const { address, page, heading, text } = SEARCH_ENTRIES[id];
    const link = element("a", { href: address, textContent: heading });
    link.onclick = () => dialog.close();
    const item = element("li");
    const place = element("span", { className: "note", textContent: page === heading ? "" : page });
    item.append(link, " ", place, excerpt(text, terms));
    return item;
  }

  // The text around the first match, with the matching words highlighted.
  function excerpt(text, terms) {
    const pieces = text.split(/([\p{L}\p{N}]+)/u);
    const matches = (piece) => terms.includes(piece.toLowerCase());
    const start = Math.max(0, pieces.findIndex(matches) - 16);
    const paragraph = element("p", { textContent: start > 0 ? "… " : "" });
    for (const piece of pieces.slice(start)) {
      if (paragraph.textContent.length > EXCERPT_LENGTH) {
        paragraph.append(" …");
        break;
      }
      paragraph.append(matches(piece) ? element("mark", { textContent: piece }) : piece);
    }
    return paragraph;
  }

  function element(tag, properties = {}) {
    return Object.assign(document.createElement(tag), properties);
  }

  const opener = document.querySelector(".open-search");
  opener.hidden = false;
  opener.onclick = open;
  dialog.querySelector("button").onclick = () => dialog.close();
  input.oninput = showResults;
  input.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault(); // Otherwise the key would also press the button that regains the focus.
    list.querySelector("a")?.click();
  };
})();
