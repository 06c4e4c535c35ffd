// A report's list of contents, and its folded tables on paper.
(() => {
  const contents = document.querySelector(".gr-contents");
  for (const heading of contents.closest(".gr-sheet").parentElement.querySelectorAll("h2[id]")) {
    const textContent = heading.firstChild.textContent;
    contents.append(Object.assign(document.createElement("a"), { href: `#${heading.id}`, textContent }));
  }

  let folded = [];
  addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll(".gr-fold:not([open], [data-long])")];
    folded.forEach((section) => (section.open = true));
  });
  addEventListener("afterprint", () => folded.forEach((section) => (section.open = false)));
})();
