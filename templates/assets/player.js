// Mechanisms and sliders. The geometry is in the page once; this only moves it.
(() => {
  const RADIAN = Math.PI / 180;
  const modulo = (value, period) => ((value % period) + period) % period;
  const dataOf = (figure) => JSON.parse(figure.querySelector("script").textContent);

  // The value at `share` of the way through evenly spaced samples.
  function interpolate(samples, share) {
    const place = share * (samples.length - 1);
    const k = Math.max(0, Math.min(Math.floor(place), samples.length - 2));
    return samples[k] + (place - k) * (samples[k + 1] - samples[k]);
  }

  // The belt leaves wheel k along the span whose outward normal is the track `span<k>`.
  function layBelt(wheels, read) {
    const normals = wheels.map((_, k) => read(`span${k}`));
    const arcs = wheels.map((wheel, k) => {
      const [x, y, angle] = [wheel.x, wheel.y, wheel.angle].map(read);
      const [cos, sin] = [Math.cos(angle * RADIAN), Math.sin(angle * RADIAN)];
      const arrival = normals.at(k - 1);
      const wrap = modulo(wheel.side * (normals[k] - arrival) + 0.01, 360) - 0.01;
      const count = Math.max(1, Math.ceil(wrap));
      return Array.from({ length: count + 1 }, (_, i) => {
        const own = arrival + (wheel.side * wrap * i) / count - angle + (wheel.side < 0 ? 180 : 0);
        const [u, v] = wheel.rim.map((samples) => interpolate(samples, modulo(own, 360) / 360));
        return [x + cos * u - sin * v, y + sin * u + cos * v];
      });
    });
    const extended = ([x, y], normal) => {
      const run = y * Math.tan(normal * RADIAN);
      const share = Math.min(1, (8 * wheels.at(-1).x) / Math.abs(run));
      return `M${x},${y}l${share * run},${-share * y}`;
    };
    return {
      belt: `M${arcs.flat().map(([x, y]) => `${x.toFixed(3)},${y.toFixed(3)}`).join(" ")}Z`,
      spans: extended(arcs[0][0], normals.at(-1)) + extended(arcs[0].at(-1), normals[0]),
    };
  }

  function contactsAt(paths, times) {
    const found = [];
    for (const [when, x, y] of paths) {
      for (const time of times) {
        for (let k = 1; k < when.length; k++) {
          if (when[k - 1] <= time === when[k] <= time) continue;
          const share = (time - when[k - 1]) / (when[k] - when[k - 1]);
          found.push([x, y].map((c) => c[k - 1] + share * (c[k] - c[k - 1])));
        }
      }
    }
    return found;
  }

  function startPlayer(figure) {
    const scene = dataOf(figure);
    const all = (selector) => [...figure.querySelectorAll(selector)];
    const [button, scrub, output, speed, views] = ["[data-play]", "[type=range]", "output", "select", ".gr-views"].map(
      (selector) => figure.querySelector(selector),
    );
    const [moving, timed, dots] = ["[data-x], [data-angle]", "[data-from]", "[data-contacts]"].map(all);
    const period = scene.end - scene.start;
    let time = Math.max(scene.start, Math.min(0, scene.end));
    let cycles = 0;
    let playing = false;
    let visible = false;
    let clock = null;

    function read(track) {
      if (typeof track !== "string") return track || 0;
      const samples = scene.tracks[track];
      return interpolate(samples, (time - scene.start) / period) + cycles * (samples.at(-1) - samples[0]);
    }

    function draw() {
      for (const group of moving) {
        const { x, y, angle } = group.dataset;
        group.setAttribute("transform", `translate(${read(x)} ${read(y)}) rotate(${read(angle) % 360})`);
      }
      for (const cut of timed) cut.style.visibility = cut.dataset.from <= time + 0.001 ? "" : "hidden";
      if (scene.wheels) {
        const { belt, spans } = layBelt(scene.wheels, read);
        all("[data-belt], [data-marks]").forEach((path) => path.setAttribute("d", belt));
        all("[data-marks]").forEach((path) => path.setAttribute("stroke-dashoffset", read("belt")));
        all("[data-spans]").forEach((path) => path.setAttribute("d", spans));
      }
      if (scene.contacts) {
        const points = contactsAt(scene.contacts, scene.cyclic ? [time - period, time, time + period] : [time]);
        for (const group of dots) {
          group.innerHTML = points.map(([x, y]) => `<circle cx="${x}" cy="${y}" r="${+group.dataset.contacts}"/>`).join("");
        }
      }
      scrub.value = time;
      output.value = `${time.toFixed(1)}°`;
      figure.dataset.time = time;
      if (scene.cyclic) dispatchEvent(new CustomEvent("gr-time", { detail: time }));
    }

    function advance(by) {
      const turns = Math.floor((time + by - scene.start) / period);
      time += by - turns * period;
      cycles += scene.cyclic ? turns : 0;
      draw();
    }

    function frame(now) {
      if (!playing || !visible) return (clock = null);
      advance((Math.max(0, Math.min(now - clock, 100)) * speed.value * period) / (1000 * scene.seconds));
      clock = now;
      requestAnimationFrame(frame);
    }

    function play(wanted) {
      playing = wanted;
      button.textContent = playing ? "Pause" : "Play";
      if (playing && visible && clock === null) {
        clock = performance.now();
        requestAnimationFrame(frame);
      }
    }

    button.addEventListener("click", () => play(!playing));
    scrub.addEventListener("input", () => {
      play(false);
      time = +scrub.value;
      draw();
    });
    for (const target of [views, scrub]) {
      target.addEventListener("keydown", (event) => {
        const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
        const gear = { "+": 1, "=": 1, "-": -1 }[event.key];
        if (event.ctrlKey || event.metaKey || event.altKey || !(step || gear || event.key === " ")) return;
        event.preventDefault();
        if (gear) speed.selectedIndex = Math.max(0, Math.min(speed.selectedIndex + gear, speed.length - 1));
        else play(!step && !playing);
        if (step) advance((step * period) / 360);
      });
    }
    for (const box of all("[type=checkbox]")) {
      const show = () => all(`[data-layer="${box.value}"]`).forEach((layer) => (layer.style.display = box.checked ? "" : "none"));
      box.addEventListener("change", show);
      show();
    }
    new IntersectionObserver((entries) => {
      visible = entries.at(-1).isIntersecting;
      play(playing);
    }).observe((scene.cyclic && figure.nextElementSibling?.matches(".gr-charts") && figure.parentElement) || figure);
    draw();
    play(!matchMedia("(prefers-reduced-motion: reduce)").matches);
  }

  function startSlider(figure) {
    const frames = dataOf(figure);
    const input = figure.querySelector("input");
    const show = () => {
      const { text, paths } = frames[input.value];
      figure.querySelectorAll("[data-slot]").forEach((path) => path.setAttribute("d", paths[path.dataset.slot]));
      figure.querySelector("output").value = input.ariaValueText = text;
    };
    input.addEventListener("input", show);
    show();
  }

  document.querySelectorAll("[data-form=player]").forEach(startPlayer);
  document.querySelectorAll("[data-form=slider]").forEach(startSlider);
})();
