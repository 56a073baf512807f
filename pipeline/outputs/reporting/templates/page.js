for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  headings.forEach((heading, column) => {
    heading.querySelector("button").addEventListener("click", () => {
      const isText = heading.classList.contains("text");
      const earlier = heading.getAttribute("aria-sort");
      const isRising = earlier ? earlier === "descending" : isText;
      const compare = (first, second) => {
        const [a, b] = [first.cells[column], second.cells[column]];
        const order = isText ? collator.compare(a.textContent, b.textContent) : a.dataset.value - b.dataset.value;
        // A cell with no figure goes last, either way.
        if (Number.isNaN(order)) return ("value" in b.dataset) - ("value" in a.dataset);
        return isRising ? order : -order;
      };
      for (const other of headings) other.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", isRising ? "ascending" : "descending");
      table.tBodies[0].append(...[...table.tBodies[0].rows].sort(compare));
    });
  });
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details.printed")) details.open = true;
});
