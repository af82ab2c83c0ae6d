// Keeps the screen's regions up to date. It tells the server what it holds, and gets back what differs.

const PAUSE = 800; // the least milliseconds between two requests
const SPREAD = 400; // every screen hears of a change at once, and they must not all ask at once
const HEARTBEAT = 4000; // a stopped engine and a dead line send no event
const PATIENCE = 5000;

const screen = document.getElementById("screen");
const regions = new Map([...screen.querySelectorAll("[data-region]")].map((each) => [each.dataset.region, each]));
let stream, timer;
let due = Infinity;
let askedAt = 0;
let asking = false;
let wantedAgain = false;
let pressed = false;
let heardAt = Date.now();
let tradingAt = Date.now(); // when every engine was last seen running

export function refresh(delay = 0) {
  if (asking) wantedAgain = true;
  if (asking || document.hidden || Date.now() + delay >= due) return;
  due = Date.now() + delay;
  clearTimeout(timer);
  timer = setTimeout(ask, delay);
}

const soon = () => refresh(Math.max(0, askedAt + PAUSE - Date.now()) + Math.random() * SPREAD);

async function ask() {
  [asking, wantedAgain, due, askedAt] = [true, false, Infinity, Date.now()];
  const held = [...regions.values()].map((region) => region.dataset.stamp).join(" ");
  const address = `${screen.dataset.changes}?${new URLSearchParams({ isin: screen.dataset.isin, held })}`;
  let trouble = null;
  try {
    const response = await fetch(address, { redirect: "manual", signal: AbortSignal.timeout(PATIENCE) });
    if (response.ok) show(await response.json());
    else trouble = response.status < 500 ? "ended" : "lost";
  } catch {
    trouble = "lost";
  }
  for (const id of ["lost", "ended"]) document.getElementById(id).hidden = id !== trouble;
  screen.classList.toggle("stale", trouble !== null);
  showAge();
  asking = false;
  if (wantedAgain) soon();
  else refresh(HEARTBEAT);
}

function show(answer) {
  heardAt = Date.now();
  if (!answer.stopped) tradingAt = heardAt;
  // A button that is replaced between press and release loses its click.
  wantedAgain ||= answer.outdated || pressed;
  if (pressed) return;
  for (const [name, { stamp, html }] of Object.entries(answer.regions)) {
    if (regions.has(name)) swap(regions.get(name), stamp, html);
  }
  document.getElementById("clock").outerHTML = answer.clock;
  for (const link of screen.querySelectorAll("[data-until]")) {
    link.hidden = Date.parse(link.dataset.until) < Date.parse(answer.now);
  }
  screen.dispatchEvent(new Event("refreshed"));
}

function swap(region, stamp, html) {
  const focused = region.contains(document.activeElement) ? document.activeElement : null;
  const scrolled = region.querySelector(".scroll")?.scrollLeft;
  // The answer to a button's request is shown only while the button is on the page.
  if (region.querySelector(".htmx-request")) return void (wantedAgain = true);
  region.innerHTML = html;
  region.dataset.stamp = stamp;
  htmx.process(region);
  if (scrolled) region.querySelector(".scroll")?.scrollTo(scrolled, 0);
  if (focused) (document.getElementById(focused.id) ?? region.closest("[tabindex]"))?.focus({ preventScroll: true });
}

function showAge() {
  for (const age of screen.querySelectorAll("[data-age]")) {
    const seconds = Math.floor((Date.now() - (age.closest("[data-region]") ? tradingAt : heardAt)) / 1000);
    age.textContent = seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} min`;
  }
}

// A hidden tab asks for nothing, and lets go of its stream.
function listen() {
  stream?.close();
  if (document.hidden) return;
  stream = new EventSource(screen.dataset.events);
  stream.onmessage = soon;
  stream.onerror = ({ target }) => {
    soon();
    if (target.readyState === EventSource.CLOSED) setTimeout(listen, PATIENCE);
  };
  refresh();
}

screen.addEventListener("pointerdown", ({ target, button }) => {
  pressed = button === 0 && target.closest("[data-region]") !== null;
});
for (const end of ["pointerup", "pointercancel", "blur"]) addEventListener(end, () => (pressed = false));
for (const change of ["online", "offline"]) addEventListener(change, () => refresh());
document.addEventListener("visibilitychange", listen);
setInterval(showAge, 1000);
listen();
