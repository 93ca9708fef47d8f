// Searching and filtering. A finder's items are the elements with facets that share its parent. An item within a
// citation is also found by the words of that.

/** @param {string} text @returns {string} */
const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("_", " ").toLowerCase();

/**
 * @param {HTMLElement} element
 * @returns {{element: HTMLElement, group: HTMLDetailsElement | null, facets: string[][], text: string}}
 */
function itemOf(element) {
  /** @type {HTMLDetailsElement | null} */
  const group = element.closest(".citation");
  const texts = [...element.children].map((child) => child.textContent);
  return {
    element,
    group,
    facets: element.dataset.facets.split("\t").map((values) => values.split("|")),
    text: searchable([...texts, element.dataset.facets, group?.querySelector("summary").textContent].join(" ")),
  };
}

/** @param {HTMLElement} finder */
function startFinder(finder) {
  const items = [...finder.parentElement.querySelectorAll("[data-facets]")].map(itemOf);
  const search = finder.querySelector("input");
  const lists = [...finder.querySelectorAll("select")];
  lists.forEach((list, i) => {
    const values = d3.sort(new Set(items.flatMap((item) => item.facets[i]))).filter(Boolean);
    list.append(...values.map((value) => new Option(value, value)));
    list.parentElement.hidden = values.length === 0;
  });

  function filter() {
    const words = searchable(search.value).split(/\s+/).filter(Boolean);
    const asked = [search.value.trim(), ...lists.map((list) => list.value)].filter(Boolean);
    for (const item of items) {
      const hasFacets = lists.every((list, i) => !list.value || item.facets[i].includes(list.value));
      item.element.hidden = !hasFacets || !words.every((word) => item.text.includes(word));
    }
    for (const [group, members] of d3.group(items, (item) => item.group)) {
      if (!group) continue;
      group.hidden = members.every((item) => item.element.hidden);
      group.open = asked.length > 0;
    }
    const all = `${items.length} ${finder.dataset.items}`;
    const found = d3.sum(items, (item) => !item.element.hidden);
    finder.querySelector("output").textContent = asked.length ? `${found} of ${all}: ${asked.join(", ")}` : all;
  }
  finder.addEventListener("input", filter);
  finder.addEventListener("change", filter);
  finder.hidden = false;
  filter();
}

document.querySelectorAll(".finder").forEach(startFinder);
