// A packed mesh as a Plotly figure, and as a still picture for paper and for browsers without WebGL.
window.grSolid = (() => {
  const EYE = [-0.36, -0.86, 0.36];

  function unpack(packed) {
    const words = (text) => new Uint16Array(Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).buffer);
    const [places, corners] = [words(packed.vertices), words(packed.faces)];
    const column = (values, k) => Array.from({ length: values.length / 3 }, (_, row) => values[3 * row + k]);
    const [x, y, z] = [0, 1, 2].map((k) => column(places, k).map((value) => packed.low[k] + packed.step * value));
    const [i, j, k] = [0, 1, 2].map((k) => column(corners, k));
    return { x, y, z, i, j, k };
  }

  function figure(packed, shaded) {
    const colour = shaded
      ? { intensity: packed.shade, colorscale: "Viridis", colorbar: { title: { text: packed.shadeLabel, side: "right" }, thickness: 12, len: 0.8 } }
      : { color: "@steel" };
    const lighting = { ambient: 0.42, diffuse: 0.75, specular: 0.25, roughness: 0.6, fresnel: 0.1, facenormalsepsilon: 0, vertexnormalsepsilon: 0 };
    const axis = (name) => ({ title: { text: `${name} (mm)` }, color: "@muted", gridcolor: "@grid", showbackground: false, showspikes: false, zeroline: false, nticks: 5 });
    const [x, y, z] = EYE.map((part) => 2.5 * part);
    return {
      data: [{ type: "mesh3d", ...unpack(packed), ...colour, flatshading: true, hoverinfo: "skip", lighting, lightposition: { x: -400, y: 1500, z: 2000 } }],
      layout: {
        height: 440,
        margin: { l: 0, r: 0, t: 0, b: 0 },
        scene: { aspectmode: "data", xaxis: axis("x"), yaxis: axis("y"), zaxis: axis("z"), camera: { eye: { x, y, z }, center: { x: 0, y: 0, z: -0.15 } } },
      },
    };
  }

  // Orthographic, with a depth buffer: long faces defeat sorting.
  function still(packed, canvas) {
    const { x, y, z, i, j, k } = unpack(packed);
    const { width, height } = canvas;
    const level = Math.hypot(EYE[0], EYE[1]);
    const right = [-EYE[1] / level, EYE[0] / level, 0];
    const down = [(EYE[2] * EYE[0]) / level, (EYE[2] * EYE[1]) / level, -level];
    const seen = [right, down, EYE].map(([a, b, c]) => x.map((_, n) => a * x[n] + b * y[n] + c * z[n]));
    const [across, tall] = seen.map((values) => [Math.min, Math.max].map((end) => values.reduce((a, b) => end(a, b))));
    const scale = 0.94 * Math.min(width / (across[1] - across[0]), height / (tall[1] - tall[0]));
    const u = seen[0].map((value) => width / 2 + scale * (value - (across[0] + across[1]) / 2));
    const v = seen[1].map((value) => height / 2 + scale * (value - (tall[0] + tall[1]) / 2));
    const w = seen[2].map((value) => scale * value);
    const image = new ImageData(width, height);
    const depth = new Float32Array(width * height).fill(-Infinity);
    i.forEach((a, face) => {
      const [b, c] = [j[face], k[face]];
      const [p, q] = [b, c].map((n) => [u[n] - u[a], v[n] - v[a], w[n] - w[a]]);
      const normal = [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
      if (normal[2] >= 0) return;
      const light = 0.35 + 0.75 * Math.max(0, (0.3 * normal[0] + 0.6 * normal[1] - 0.74 * normal[2]) / Math.hypot(...normal));
      const tone = [185 * light, 195 * light, 208 * light, 255];
      for (let row = Math.ceil(Math.min(v[a], v[b], v[c])); row <= Math.max(v[a], v[b], v[c]); row++) {
        for (let column = Math.ceil(Math.min(u[a], u[b], u[c])); column <= Math.max(u[a], u[b], u[c]); column++) {
          const s = ((column - u[a]) * q[1] - (row - v[a]) * q[0]) / normal[2];
          const t = (p[0] * (row - v[a]) - p[1] * (column - u[a])) / normal[2];
          const near = w[a] + s * p[2] + t * q[2];
          if (s < 0 || t < 0 || s + t > 1 || near <= depth[row * width + column]) continue;
          depth[row * width + column] = near;
          image.data.set(tone, 4 * (row * width + column));
        }
      }
    });
    canvas.getContext("2d").putImageData(image, 0, 0);
  }

  return { figure, still };
})();
