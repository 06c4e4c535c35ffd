// The table of studies, and folded sections on paper.
(() => {
  const studies = document.querySelector(".gr-studies");
  if (studies) {
    const body = studies.querySelector("tbody");
    const rows = [...body.rows];
    const [words, failing] = studies.querySelectorAll("input");
    const filter = () => {
      const wanted = words.value.toLowerCase().split(/\s+/);
      for (const row of rows) {
        const text = `${[...row.cells].map((cell) => cell.textContent).join(" ")} ${row.dataset.tags}`;
        const matches = wanted.every((word) => text.toLowerCase().includes(word));
        row.hidden = !matches || (failing.checked && row.dataset.verdict === "pass");
      }
      studies.querySelector("output").value = `${rows.filter((row) => !row.hidden).length} of ${rows.length}`;
    };
    studies.addEventListener("input", filter);
    filter();

    const headers = [...studies.querySelectorAll("th")];
    const order = new Intl.Collator("en", { numeric: true });
    headers.forEach((header, column) => {
      header.addEventListener("click", () => {
        const way = header.ariaSort === "ascending" ? -1 : 1;
        headers.forEach((other) => other.removeAttribute("aria-sort"));
        header.ariaSort = way > 0 ? "ascending" : "descending";
        const key = (row) => (column ? row.cells[column].textContent : row.dataset.verdict);
        body.append(...rows.sort((a, b) => way * order.compare(key(a), key(b))));
      });
    });
  }

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll(".gr-fold:not([open])")];
    folded.forEach((section) => (section.open = true));
  });
  addEventListener("afterprint", () => folded.forEach((section) => (section.open = false)));
})();
