"use strict";
// Each picture draws one frame into an empty <svg>. Names reach the page only as text nodes.

const SWATCHES = new Map(Object.entries({
  red: "#f5a39b", green: "#9fdcae", blue: "#a3c4fa", yellow: "#fae58c",
  orange: "#fbc58a", purple: "#d2b4f0",
}));

function add(svg, tag, attributes, words) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (words !== undefined) element.textContent = words;
  return svg.appendChild(element);
}
const write = (svg, x, y, size, words, style = "") =>
  add(svg, "text", { x, y, "font-size": size, class: style }, words);
const line = (svg, [x1, y1], [x2, y2], style) => add(svg, "line", { x1, y1, x2, y2, class: style });
const box = (svg, [x, y], width, height, style, rx = 10) =>
  add(svg, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx, class: style });
const disc = (svg, [cx, cy], r, style) => add(svg, "circle", { cx, cy, r, class: style });
const view = (svg, ...bounds) => svg.setAttribute("viewBox", bounds.join(" "));
const between = (a, b, share = 0.5) => a.map((start, i) => start + (b[i] - start) * share);
const same = (a, b) => a.join() === b.join();
const clipped = (words, most) => (words.length > most ? words.slice(0, most - 1) + "…" : words);
const largest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), -Infinity);
const least = (numbers) => numbers.reduce((a, b) => Math.min(a, b), Infinity);

// From the rim of one box, of that width and height, to the rim of another.
function arrow(svg, from, to, [width, height], style, size) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]], length = Math.hypot(dx, dy) || 1;
  const rim = Math.min(width / 2 / Math.abs(dx || 1e-9), height / 2 / Math.abs(dy || 1e-9), 0.4) + 5 / length;
  const tip = between(to, from, rim), neck = between(to, from, rim + size / length);
  const wing = (side) => [neck[0] - (side * dy * size) / length, neck[1] + (side * dx * size) / length];
  line(svg, between(from, to, rim), neck, `edge ${style}`);
  add(svg, "polygon", { points: [tip, wing(0.5), wing(-0.5)].join(" "), class: `head ${style}` });
}

// The nodes' places, spread until no two boxes touch, and a view that holds them all.
function spread(svg, nodes, width, height, gap) {
  let scale = 1;
  nodes.forEach(({ at: a }, i) => nodes.slice(0, i).forEach(({ at: b }) => {
    const apart = Math.max(Math.abs(a[0] - b[0]) / (width + gap), Math.abs(a[1] - b[1]) / (height + gap / 2));
    scale = Math.max(scale, 1 / Math.max(apart, 0.0005));
  }));
  const places = nodes.map(({ at }) => [at[0] * scale, at[1] * scale]);
  const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
  const wide = largest(xs) - least(xs) + width + 24, high = largest(ys) - least(ys) + height + 56;
  const [w, h] = [Math.max(wide, 560), Math.max(high, 320)];
  view(svg, (least(xs) + largest(xs) - w) / 2, (least(ys) + largest(ys) - h) / 2, w, h);
  return places;
}

// Whether a value is "kept", is "going" at this very step, or is "gone".
function fate(frame, i, value) {
  const has = (domains) => !domains[i] || domains[i][0].includes(value);
  return has(frame.domains) ? "kept" : has(frame.before) && !(i in frame.assignment) ? "going" : "gone";
}
const isWipedOut = (frame, i) => frame.domains[i]?.[0].length === 0;
const isCurrent = (frame, i) => frame.focus.includes(i) || frame.arc[0] === i;

function strike(svg, [x, y], w, h, state) {
  line(svg, [x - w, y + h], [x + w, y - h], `strike ${state}`);
}

function graph(svg, { nodes, edges, chips }, frame) {
  const variables = nodes.filter((node) => node.values);
  const few = variables.every((node) => node.values.length <= chips);
  const longest = largest(variables.flatMap((node) => node.values.map((value) => value.length)));
  const chip = 14 + 11 * Math.min(Math.max(longest, 2), 8);
  const across = Math.min(largest(variables.map((node) => node.values.length)), longest > 2 ? 4 : 5);
  const tiers = few ? Math.ceil(largest(variables.map((node) => node.values.length)) / across) || 1 : 1;
  const titles = largest(variables.map((node) => Math.min(node.name.length + longest + 3, 22)));
  const width = Math.max(few ? across * (chip + 5) + 15 : 200, titles * 14 + 16), height = 52 + 38 * tiers;
  const places = spread(svg, nodes, width, height, variables.length < nodes.length ? 30 : 90);
  for (const [i, j, label] of edges) {
    const scope = nodes[j].scope ?? [i, j];
    const broken = frame.broken.some((ends) => same(ends, scope));
    const current = same([...frame.scope].sort((a, b) => a - b), scope);
    const revised = frame.arc.includes(i) && frame.arc.includes(j);
    if (revised) arrow(svg, ...frame.arc.map((end) => places[end]), [width, height], "now", 24);
    else line(svg, places[i], places[j], `edge ${broken ? "bad" : current ? "now" : ""}`);
    if (revised && label.length < 2) continue;
    const words = broken ? `✗ ${label}` : label;
    const middle = between(places[i], places[j]);
    if (words) box(svg, middle, 12 * words.length + 12, 26, "light", 8);
    write(svg, ...middle, 22, words, broken ? "bad bold" : "soft");
  }
  nodes.forEach((node, i) => {
    const [x, y] = places[i], top = y - height / 2, assigned = i in frame.assignment;
    if (!node.values) {
      box(svg, places[i], node.name.length * 12 + 24, 40, "chip", 0);
      return write(svg, x, y, 20, node.name);
    }
    const wiped = isWipedOut(frame, i);
    box(svg, places[i], width, height, `box ${wiped ? "bad" : ""} ${isCurrent(frame, i) ? "now" : ""}`);
    if (assigned) box(svg, [x, top + 22], width - 12, 32, "box set", 6);
    const title = clipped(assigned ? `${node.name} = ${frame.assignment[i]}` : node.name, 22);
    write(svg, x, top + 23, assigned ? 22 : 26, title, `bold ${assigned ? "inverse" : ""}`);
    if (wiped) write(svg, x, y + height / 2 + 16, 20, "∅ wipe-out", "label bad bold");
    if (!few) return write(svg, x, top + 65, 20, clipped(frame.domains[i]?.[1] ?? "", 19));
    node.values.forEach((value, k) => {
      const state = assigned && frame.assignment[i] !== value ? "gone" : fate(frame, i, value);
      const shift = (k % across) - (Math.min(across, node.values.length) - 1) / 2;
      const at = [x + shift * (chip + 5), top + 63 + 38 * Math.floor(k / across)];
      const shape = box(svg, at, chip, 32, `chip ${state}`, 6);
      if (state === "kept") shape.style.fill = SWATCHES.get(value) ?? "";
      write(svg, ...at, 19, clipped(value, 8), { kept: "", going: "bad", gone: "faint" }[state]);
      if (state !== "kept") strike(svg, at, chip / 2 - 3, 13, state);
    });
  });
  const joined = edges.some(([i, j]) => frame.arc.includes(i) && frame.arc.includes(j));
  if (frame.arc.length && !joined) arrow(svg, ...frame.arc.map((i) => places[i]), [width, height], "now", 24);
}

function queens(svg, { nodes }, frame) {
  const n = nodes.length, at = (column, row) => [60 * column + 30, 60 * row - 30];
  view(svg, -36, -74, 60 * n + 46, 60 * n + 82);
  nodes.forEach((node, i) => {
    write(svg, 60 * i + 30, -18, 19, node.name + (isWipedOut(frame, i) ? " ∅" : ""), isWipedOut(frame, i) ? "bold bad" : "bold");
    write(svg, -18, 60 * i + 30, 19, i + 1, "soft");
    node.values.forEach((value, k) => {
      if (n <= 50) box(svg, at(i, k + 1), 60, 60, (i + k) % 2 ? "dark" : "light", 0);
      const state = i in frame.assignment ? "kept" : fate(frame, i, value);
      if (state === "going") write(svg, ...at(i, k + 1), 40, "✗", "bad bold");
      if (state === "gone") write(svg, ...at(i, k + 1), 26, "×", "soft");
    });
  });
  box(svg, [30 * n, 30 * n], 60 * n, 60 * n, "box hollow", 0);
  const queen = (i) => at(i, Number(frame.assignment[i]));
  for (const [i, j] of frame.broken) line(svg, queen(i), queen(j), "edge bad");
  nodes.forEach((_, i) => {
    if (isCurrent(frame, i)) box(svg, [60 * i + 30, 30 * n], 60, 60 * n, "box hollow now thin", 0);
    if (i in frame.assignment) write(svg, ...queen(i), 46, "♛\ufe0e");
  });
  if (frame.arc.length) arrow(svg, ...frame.arc.map((i) => [60 * i + 30, -52]), [0, 0], "now", 20);
}

function sudoku(svg, { nodes }, frame) {
  const n = Math.sqrt(nodes.length), b = Math.sqrt(n);
  const at = (i) => [60 * (i % n) + 30, 60 * Math.floor(i / n) + 30];
  view(svg, -30, -30, 60 * n + 36, 60 * n + 36);
  nodes.forEach((node, i) => {
    const [x, y] = at(i), left = frame.domains[i]?.[0] ?? node.values, given = node.values.length === 1;
    const shaded = given || frame.scope.includes(i);
    box(svg, at(i), 60, 60, isWipedOut(frame, i) ? "box bad" : `grid ${shaded ? "dark" : "light"}`, 0);
    if (i < n) write(svg, x, -15, 16, i + 1, "soft"), write(svg, -15, x, 16, nodes[i * n].name[0], "soft");
    const going = node.values.some((value) => fate(frame, i, value) === "going");
    const only = frame.assignment[i] ?? (left.length === 1 && !going ? left[0] : undefined);
    if (only !== undefined) return write(svg, x, y, 34, only, given ? "bold" : "now");
    for (const value of node.values) {
      const k = Number(value) - 1, state = fate(frame, i, value), pitch = 54 / b;
      const spot = [x + ((k % b) - (b - 1) / 2) * pitch, y + (Math.floor(k / b) - (b - 1) / 2) * pitch];
      if (state !== "gone") write(svg, ...spot, 0.8 * pitch, value, state === "going" ? "bad" : "soft");
      if (state === "going") strike(svg, spot, pitch / 3, pitch / 3, state);
    }
  });
  for (let i = 0; i < n; i++) box(svg, [60 * b * ((i % b) + 0.5), 60 * b * (Math.floor(i / b) + 0.5)], 60 * b, 60 * b, "box hollow", 0);
  for (const ends of frame.broken) if (ends.length === 2) line(svg, ...ends.map(at), "edge bad");
  nodes.forEach((_, i) => isCurrent(frame, i) && box(svg, at(i), 60, 60, "box hollow now thin", 0));
  if (frame.arc.length) arrow(svg, ...frame.arc.map(at), [30, 30], "now", 14);
}

function landscape(svg, { heights }, frame) {
  const low = least(heights), range = largest(heights) - low || 1, n = heights.length;
  const at = (i) => [30 + (540 * i) / (n - 1 || 1), 330 - (260 * (heights[i] - low)) / range];
  view(svg, 0, 0, 600, 430);
  add(svg, "polygon", { points: [[30, 370], ...heights.map((_, i) => at(i)), [570, 370]].join(" "), class: "ground" });
  heights.forEach((height, i) => {
    if (i % Math.ceil(n / 20)) return;
    disc(svg, at(i), 4, "box set");
    write(svg, at(i)[0], 388, 17, i, "soft");
    write(svg, at(i)[0], at(i)[1] + 24, 16, height, "label");
  });
  write(svg, 300, 415, 17, "state", "soft");
  for (const i of frame.tabu ?? []) box(svg, at(i), 24, 24, "box bad thin", 0), write(svg, at(i)[0], 355, 14, "tabu", "bad bold");
  if (frame.tried !== undefined) write(svg, at(frame.tried)[0], at(frame.tried)[1] - 24, 30, "✗", "bad bold");
  for (const i of frame.beam ?? [frame.state]) {
    disc(svg, at(i), 9, "dot");
    arrow(svg, [at(i)[0], at(i)[1] - 66], [at(i)[0], at(i)[1] - 10], [0, 0], "now", 18);
  }
}

function routes(svg, { nodes, edges }, frame) {
  const width = 60 + 14 * Math.min(largest(nodes.map((node) => node.name.length)), 14);
  const places = spread(svg, nodes, width, 64, 140), path = frame.path;
  for (const [i, j, cost] of edges) {
    const taken = path.some((state, k) => state === i && path[k + 1] === j);
    arrow(svg, places[i], places[j], [width, 64], taken ? "now" : "", taken ? 24 : 14);
    write(svg, ...between(places[i], places[j], 0.42), 22, cost, "label");
  }
  nodes.forEach((node, i) => {
    const [x, y] = places[i], here = path.at(-1) === i;
    box(svg, places[i], width, 64, `box ${here ? "set" : ""} ${path.includes(i) ? "now" : ""}`);
    write(svg, x, y - 12, 26, clipped(node.name, 14), `bold ${here ? "inverse" : ""}`);
    write(svg, x, y + 17, 17, node.goal ? "goal" : `h = ${node.h}`, here ? "inverse" : "soft");
  });
}

// The search tree so far. Every node has its final place from the start, so nothing jumps.
function tree(svg, frames, now) {
  const nodes = [], stack = [];
  frames.forEach((frame, born) => {
    if (frame.dead !== undefined && stack[frame.dead]) stack[frame.dead].died = born;
    if (frame.depth === undefined) return;
    const node = { ...frame, born, parent: stack[frame.depth - 1], children: [] };
    node.parent?.children.push(node);
    nodes.push((stack[frame.depth] = node));
  });
  const lines = (node) => node.label.split(/=(.*)/, 2).map((words) => clipped(words, 10));
  const pitch = 20 + 9 * largest(nodes.slice(1).flatMap(lines).map((words) => words.length).concat(2));
  let leaves = 0;
  for (const node of nodes) if (!node.children.length) node.x = pitch * leaves++;
  for (const node of [...nodes].reverse()) node.x ??= (node.children[0].x + node.children.at(-1).x) / 2;
  const shown = nodes.filter((node) => node.born <= now), latest = shown.at(-1);
  const deep = 72 * largest(nodes.map((node) => node.depth)) + 72;
  const wide = Math.min(pitch * leaves, 820), high = Math.min(deep, 580);
  const within = (middle, size, whole) => Math.max(0, Math.min(middle - size / 2, whole - size));
  const margin = Math.max(0, 480 - wide) / 2;
  const left = within(latest.x, wide, pitch * leaves) - pitch / 2 - margin;
  view(svg, left, within(72 * latest.depth, high, deep) - 24, wide + 2 * margin, high);
  const at = (node) => [node.x, 72 * node.depth], onPath = new Set();
  const upTo = frames[now].dead ?? Infinity;
  for (let node = latest; node; node = node.parent) if (node.depth <= upTo) onPath.add(node);
  for (const node of shown) if (node.parent) line(svg, at(node.parent), at(node), onPath.has(node) ? "edge path" : "edge");
  for (const node of shown) {
    const failed = node.mark === "failed" || node.died <= now, solved = node.mark === "solved";
    const style = solved ? "set" : `${failed ? "bad" : ""} ${onPath.has(node) && !failed ? "now" : ""} thin`;
    const [name, value] = lines(node), [x, y] = at(node), ink = solved ? "inverse" : "";
    box(svg, [x, y], node.parent ? pitch - 5 : 56, 40, `box ${style}`, 6);
    write(svg, x, node.parent ? y - 9 : y, 14, name, ink);
    write(svg, x, y + 9, 16, value ?? "", `bold ${ink}`);
    if (failed || solved) write(svg, node.x, y + 33, 18, solved ? "✓" : "✗", `label bold ${solved ? "good" : "bad"}`);
  }
}

// The value at each step so far. A cross is a proposal that was rejected.
function plot(svg, frames, now) {
  const values = frames.flatMap((frame) => [frame.value, frame.tried_value ?? frame.value]);
  const low = least(values), high = largest(values), range = high - low || 1, last = frames.length - 1 || 1;
  const at = (i, value) => [64 + (520 * i) / last, 226 - (190 * (value - low)) / range];
  view(svg, 0, 0, 600, 280);
  const pitch = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(range / 4))).find((p) => range / p <= 6);
  const tick = values.every(Number.isInteger) ? Math.max(pitch, 1) : pitch;
  for (let k = Math.ceil(low / tick); k * tick <= high; k++) {
    line(svg, at(0, k * tick), at(last, k * tick), "grid");
    write(svg, 32, at(0, k * tick)[1], 16, Number((k * tick).toPrecision(6)), "soft");
  }
  frames.forEach((frame, i) => i % Math.ceil(last / 10) || write(svg, at(i, low)[0], 248, 16, frame.number ?? 0, "soft"));
  write(svg, 32, 12, 16, "value", "bold");
  write(svg, 324, 270, 16, "step", "bold");
  const points = frames.slice(0, now + 1).map((frame, i) => at(i, frame.value));
  add(svg, "polyline", { points: points.join(" "), class: "edge path" });
  points.forEach((point, i) => {
    if (i === now || last <= 60) disc(svg, point, i === now ? 8 : 4, "dot");
    if (frames[i].tried_value !== undefined) write(svg, ...at(i, frames[i].tried_value), 18, "✗", "bad");
  });
}

const PICTURES = { graph, queens, sudoku, line: landscape, routes };
