// The search page. Pagefind finds and ranks the records that site/search_index.py gave it.
{
  /**
   * @typedef {object} Section
   * @property {string} content
   * @property {string} excerpt HTML, with the matches marked.
   * @property {{title?: string, aside?: string, terms?: string}} meta
   * @property {{address: string[], within?: string[]}} filters
   *
   * @typedef {{id: string, data: () => Promise<Section>}} Hit
   * @typedef {(query: string | null, options?: object) => Promise<Hit[]>} Find
   */
  const AT_A_TIME = 10;
  const OPTIONS = {
    excerptEllipsis: "…",
    ranking: { pageLength: 0.3, metaWeights: { title: 3, terms: 2, aside: 1 } },
  };

  const script = /** @type {HTMLScriptElement} */ (document.currentScript);
  /** @param {string} selector */
  const one = (selector) => /** @type {HTMLElement} */ (document.querySelector(selector));
  const field = /** @type {HTMLInputElement} */ (one(".bd-search-container input"));
  const [count, list, more] = ["#search-count", "#search-hits", "#search-more"].map(one);

  /** @param {string} text */
  const plain = (text) => text.normalize("NFKD").toLowerCase().replace(/(?!\.\d)[^\p{L}\p{N}\s]/gu, "");

  /** @param {string} text */
  const stem = (text) => plain(text).replace(/\s/g, "").replace(/s$/, "");

  /**
   * What all ways to write a name share. `_key` in search_index.py is its twin.
   * @param {string} name
   */
  const key = (name) => stem(name).replace(/distribution$/, "");

  async function load() {
    const pagefind = await import(new URL(script.dataset.pagefind ?? "", location.href).href);
    await pagefind.options(OPTIONS);
    /** @type {Find} */
    const find = async (query, options) => (await pagefind.search(query, options)).results;

    const reply = await fetch(new URL("synonyms.json", script.src), { cache: "no-cache" });
    /** @type {Record<string, string[]>} */
    const synonyms = await reply.json();
    /** @type {Map<string, string>} */
    const courseWords = new Map();
    for (const [ours, others] of Object.entries(synonyms)) {
      for (const other of [ours, ...others]) courseWords.set(stem(british(other)), ours);
    }
    return { find, courseWords };
  }

  /** @param {string} text */
  const british = (text) => text.replace(/(?<=\p{L}{3}[iy])z(?=e|ing|ation)/giu, "s");

  /**
   * Put the course's words in place of their synonyms, the longest first.
   * @param {string[]} words
   * @param {Map<string, string>} courseWords
   * @returns {string[]}
   */
  function reworded(words, courseWords) {
    for (let length = words.length; length > 0; length--) {
      const ours = courseWords.get(stem(words.slice(0, length).join("")));
      if (ours) return [ours, ...reworded(words.slice(length), courseWords)];
    }
    return words.length ? [words[0], ...reworded(words.slice(1), courseWords)] : [];
  }

  /**
   * Pagefind shortens a word that it lacks until it finds something, such as Z for "zebra".
   * @param {Find} find
   * @param {string} word
   */
  async function isInTheCourse(find, word) {
    if (!plain(word) || (await find(`"${word}"`)).length) return true;
    const best = await (await find(word))[0]?.data();
    const text = [best?.content, ...Object.values(best?.meta ?? {})].join(" ");
    return plain(text).includes(plain(word));
  }

  /**
   * Return the hits that the query names, as a term or an exercise, and those that hold its words.
   * @param {Find} find
   * @param {string} query
   */
  async function lookUp(find, query) {
    const named = await find(null, { filters: { name: key(query) }, sort: { place: "asc" } });
    const words = query.replaceAll('"', "").split(" ");
    const known = await Promise.all(words.map((word) => isInTheCourse(find, word)));
    const holding = known.every(Boolean) ? await find(query) : [];
    // Only a search for words marks them in the excerpt.
    return { named: named.map((hit) => holding.find(({ id }) => id === hit.id) ?? hit), holding };
  }

  /** @type {ReturnType<typeof load> | undefined} */
  let loaded;

  /** @param {string} typed */
  async function hitsFor(typed) {
    const { find, courseWords } = await (loaded ??= load());
    const ours = reworded(british(typed).split(" "), courseWords).join(" ");
    const queries = new Set(typed.includes('"') ? [typed] : [ours, typed]);
    const found = await Promise.all([...queries].map((query) => lookUp(find, query)));
    // The two wordings take turns, so that neither buries the other.
    const inTurn = found
      .flatMap(({ holding }) => holding.map((hit, rank) => ({ hit, rank })))
      .sort((a, b) => a.rank - b.rank);
    const hits = [...found.reverse().flatMap(({ named }) => named), ...inTurn.map(({ hit }) => hit)];
    return hits.filter((hit, k) => hits.findIndex(({ id }) => id === hit.id) === k);
  }

  /** @param {Hit} hit */
  async function item(hit) {
    const { meta, filters, excerpt } = await hit.data();
    const words = Object.assign(document.createElement("p"), { innerHTML: excerpt });
    const marks = [...words.querySelectorAll("mark")].map((mark) => mark.textContent ?? "");
    const marked = new Set(marks.join(" ").toLowerCase().match(/\p{L}{4,}/gu));
    const href = filters.address[0].replace("#", `?highlight=${[...marked].join("+")}#`);
    const link = Object.assign(document.createElement("a"), { href, text: meta.title ?? meta.aside });
    const within = Object.assign(document.createElement("small"), { textContent: filters.within?.[0] });
    const element = document.createElement("li");
    element.append(link, within, words);
    return element;
  }

  /**
   * Show the first hits for what is in the field.
   * @param {number} most
   */
  async function show(most) {
    const asked = field.value;
    const typed = asked.trim().replace(/\s+/g, " ");
    /** @type {Hit[]} */
    let hits = [];
    /** @type {HTMLElement[]} */
    let items = [];
    let said = "";
    list.ariaBusy = "true";
    try {
      if (plain(typed).trim()) hits = await hitsFor(typed);
      items = await Promise.all(hits.slice(0, most).map(item));
      if (hits.length) said = hits.length === 1 ? "1 section" : `${hits.length} sections`;
      else if (typed) said = "No section has all of these words. Try fewer.";
    } catch (error) {
      console.error(error);
      said = "The search could not load its index. Check the network, and reload the page.";
      if (location.protocol === "file:") said = "The search needs a web server.";
    }
    if (field.value !== asked) return; // a later search shows its own
    list.replaceChildren(...items);
    list.ariaBusy = "false";
    count.textContent = said;
    more.hidden = items.length >= hits.length;
  }

  more.addEventListener("click", async () => {
    const shown = list.children.length;
    await show(shown + AT_A_TIME);
    list.children[shown]?.querySelector("a")?.focus();
  });
  field.value = new URLSearchParams(location.search).get("q") ?? "";
  field.addEventListener("input", () => {
    history.replaceState(null, "", `?q=${encodeURIComponent(field.value)}`); // for Back
    show(AT_A_TIME);
  });
  if (!field.value) field.focus();
  show(AT_A_TIME);
}
