// Plotly figures: drawn as they scroll into view, in the page's theme, and all of them for paper.
(() => {
  const CONFIG = { displaylogo: false, showSendToCloud: false, scrollZoom: false, modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"] };
  const PAPER_WIDTH = 660; // pixels between the margins of A4
  const plots = [...document.querySelectorAll(".gr-plot")];
  const figureOf = (plot) => plot.closest("figure");
  const isSolid = (plot) => figureOf(plot).dataset.form === "solid";
  const dataOf = (plot) => JSON.parse(figureOf(plot).querySelector("script").textContent);
  const hasWebGL = () => !!document.createElement("canvas").getContext("webgl");
  let time = +document.querySelector("[data-time]")?.dataset.time || 0;

  function themed(value, style, key = "") {
    if (typeof value === "string" && /color$/.test(key) && value[0] === "@") {
      return style.getPropertyValue(`--gr-${value.slice(1)}`).trim();
    }
    if (Array.isArray(value)) return typeof value[0] === "number" ? value : value.map((item) => themed(item, style, key));
    if (value === null || typeof value !== "object") return value;
    return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, themed(item, style, name)]));
  }

  function draw(plot, width = plot.clientWidth) {
    const shaded = figureOf(plot).querySelector("input")?.checked;
    const spec = isSolid(plot) ? grSolid.figure(dataOf(plot), shaded) : dataOf(plot);
    const axis = { gridcolor: "@grid", linecolor: "@muted", zeroline: false, showline: true, automargin: true, exponentformat: "none", fixedrange: matchMedia("(pointer: coarse)").matches };
    const layout = {
      width,
      uirevision: 1,
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      font: { color: "@text", size: 12, family: "system-ui, sans-serif" },
      margin: { l: 56, r: 12, t: 26, b: 42 },
      legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
      modebar: { bgcolor: "rgba(0,0,0,0)", color: "@muted", activecolor: "@text" },
      ...spec.layout,
    };
    if (!isSolid(plot)) for (const name of ["xaxis", "yaxis"]) layout[name] = { ...axis, ...layout[name] };
    const style = getComputedStyle(document.body);
    Plotly.react(plot, themed(spec.data, style), themed(layout, style), CONFIG).then(() => {
      plot.dataset.drawn = "";
      moveCursor(plot);
    });
  }

  function drawStill(plot) {
    const canvas = figureOf(plot).querySelector(".gr-still");
    if (!("drawn" in canvas.dataset)) grSolid.still(dataOf(plot), canvas);
    canvas.dataset.drawn = "";
  }

  function moveCursor(plot) {
    if (!("cursor" in plot.dataset && "drawn" in plot.dataset)) return;
    let cursor = plot.querySelector(".gr-cursor");
    if (!cursor) {
      cursor = plot.appendChild(Object.assign(document.createElement("div"), { className: "gr-cursor" }));
      plot.on("plotly_relayout", () => moveCursor(plot));
    }
    const { xaxis, yaxis } = plot._fullLayout;
    const x = xaxis.l2p(time);
    cursor.hidden = x < 0 || x > xaxis._length + 1;
    cursor.style.height = `${yaxis._length}px`;
    cursor.style.transform = `translate(${xaxis._offset + x}px, ${yaxis._offset}px)`;
  }

  const redraw = () => plots.filter((plot) => "drawn" in plot.dataset && plot.clientWidth).forEach((plot) => draw(plot));

  const watcher = new IntersectionObserver(
    (entries) => {
      for (const { target: plot } of entries.filter((entry) => entry.isIntersecting)) {
        watcher.unobserve(plot);
        if (!isSolid(plot) || hasWebGL()) {
          draw(plot);
        } else {
          figureOf(plot).classList.add("gr-flat-only");
          drawStill(plot);
        }
      }
    },
    { rootMargin: "300px" },
  );
  for (const plot of plots) {
    watcher.observe(plot);
    figureOf(plot).addEventListener("change", () => draw(plot));
  }

  addEventListener("gr-time", (event) => {
    time = event.detail;
    plots.forEach(moveCursor);
  });
  const themes = new MutationObserver(redraw);
  themes.observe(document.body, { attributeFilter: ["data-md-color-scheme"] });
  let lastWidth = innerWidth;
  addEventListener("resize", () => {
    if (innerWidth !== lastWidth && !matchMedia("print").matches) redraw();
    lastWidth = innerWidth;
  });

  // Printing does not wait, so everything here draws at once: light, and at the paper's width.

  addEventListener("beforeprint", () => {
    const scheme = document.body.dataset.mdColorScheme;
    document.body.dataset.mdColorScheme = "default";
    for (const plot of plots) {
      if (isSolid(plot)) drawStill(plot);
      else draw(plot, plot.closest(".gr-charts") ? PAPER_WIDTH / 2 - 6 : PAPER_WIDTH);
    }
    if (scheme) document.body.dataset.mdColorScheme = scheme;
    themes.takeRecords();
  });
  addEventListener("afterprint", redraw);
})();
