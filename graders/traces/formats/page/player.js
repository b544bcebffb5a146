
// Stepping through the frames, by button, key, slider or row.

const part = (id) => document.getElementById(id);
const { scene, frames } = JSON.parse(part("data").textContent);
const rows = [...document.querySelectorAll("tbody tr")];
const last = frames.length - 1;
const total = frames.filter((frame) => frame.number).length;
const has = (key) => frames.some((frame) => frame[key] !== undefined);
const chart = has("depth") ? tree : has("value") ? plot : null;
let now = 0, timer = null;

frames.forEach((frame, i) => {
  const earlier = frames[i - 1] ?? { domains: frame.domains, assignment: {}, broken: [] };
  frame.before = earlier.domains;
  frame.domains = { ...earlier.domains, ...frame.domains };
  frame.assignment ??= earlier.assignment;
  frame.broken ??= earlier.broken;
});

// An entry is new unless it was waiting already. The one that this step took no longer is.
function showWaiting() {
  const [title, entries] = frames[now].list ?? ["", []];
  const earlier = (frames[now - 1]?.list?.[1] ?? (now ? [] : entries)).slice(title === "queue" ? 1 : 0);
  if (!now) earlier.push(entries[0]);
  const items = entries.map((entry) => {
    const place = earlier.indexOf(entry), item = document.createElement("li");
    if (place >= 0) earlier.splice(place, 1);
    item.textContent = entry;
    item.className = place < 0 && frames[now].number && !entry.startsWith("…") ? "new" : "";
    return item;
  });
  const none = Object.assign(document.createElement("li"), { className: "none", textContent: "empty" });
  part("waiting").firstChild.textContent = title;
  part("waiting").lastChild.replaceChildren(...(items.length || !title ? items : [none]));
}

function show(wanted) {
  now = Math.max(0, Math.min(wanted, last));
  const frame = frames[now];
  const drawings = [[part("picture"), scene && PICTURES[scene.kind], scene, frame]];
  drawings.push([part("chart").firstChild, chart, frames, now]);
  for (const [svg, draw, ...given] of drawings) {
    svg.replaceChildren();
    draw?.(svg, ...given);
  }
  rows.forEach((row, i) => (row.className = i === now ? "now" : i > now && scene ? "later" : ""));
  part("result").hidden = now < last && Boolean(scene);
  part("caption").textContent = frame.note || frame.label;
  showWaiting();
  const done = frames.slice(0, now + 1).filter((earlier) => earlier.number).length;
  part("counter").textContent = `Step ${done} of ${total}`;
  part("slider").value = now;
  for (const id of ["first", "back"]) part(id).setAttribute("aria-disabled", now === 0);
  for (const id of ["next", "last"]) part(id).setAttribute("aria-disabled", now === last);
  rows[now].scrollIntoView({ block: "nearest" });
  if (now === last) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  part("play").textContent = "Play";
}

function play() {
  if (timer) return pause();
  if (now === last) show(0);
  timer = setInterval(() => show(now + 1), 1200);
  part("play").textContent = "Pause";
}

const go = (where) => () => (pause(), show(where()));
const actions = {
  first: go(() => 0),
  back: go(() => now - 1),
  play,
  next: go(() => now + 1),
  last: go(() => last),
};
const KEYS = {
  Home: "first", ArrowLeft: "back", ArrowUp: "back", PageUp: "back", " ": "play",
  ArrowRight: "next", ArrowDown: "next", PageDown: "next", End: "last",
};

if (frames.length) {
  for (const [id, action] of Object.entries(actions)) part(id).onclick = action;
  rows.forEach((row, i) => (row.onclick = go(() => i)));
  part("slider").max = last;
  part("slider").oninput = go(() => Number(part("slider").value));
  document.onkeydown = (event) => {
    if (!KEYS[event.key] || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    actions[KEYS[event.key]]();
  };
  document.onkeyup = (event) => void (event.key === " " && event.preventDefault()); // or a button fires too
  part("chart").hidden = !chart;
  part("chart").firstChild.setAttribute("aria-label", chart === tree ? "The search tree" : "The value at each step");
  part("waiting").hidden = !has("list");
  document.body.className = `live ${scene ? "" : "bare"} ${chart?.name ?? ""}`;
  const linked = frames.findIndex((frame) => `#${frame.number}` === location.hash);
  show(linked);
}
