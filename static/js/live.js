// Keeps the elements marked data-live up to date, by fetching the page again and swapping what has changed.

const PATIENCE = 10_000; // milliseconds; a dead line gives no error
const LONGEST_REST = 2000;

const served = new WeakMap();
let stream = null;
let refreshing = false;
let refreshAgain = false;

function showOffline(offline) {
  document.getElementById("offline").hidden = !offline;
}

function swapRegions(page) {
  for (const region of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(region.id);
    if (!fresh || fresh.outerHTML === (served.get(region) ?? region.outerHTML)) continue;
    const focused = region.contains(document.activeElement) && document.activeElement.id;
    const scrolled = region.querySelector(".scroll")?.scrollLeft;
    served.set(fresh, fresh.outerHTML);
    region.replaceWith(fresh);
    if (scrolled) fresh.querySelector(".scroll")?.scrollTo(scrolled, 0);
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
}

async function refresh() {
  if (refreshing) {
    refreshAgain = true;
    return;
  }
  refreshing = true;
  const askedAt = Date.now();
  try {
    const signal = AbortSignal.timeout(PATIENCE);
    const response = await fetch(location.href, { headers: { "X-Live-Refresh": "1" }, cache: "no-store", signal });
    const usable = response.ok && !response.redirected;
    if (usable) swapRegions(new DOMParser().parseFromString(await response.text(), "text/html"));
    showOffline(!usable);
  } catch {
    showOffline(true);
  }
  // Orders wait for the same server, so a costly page asks less often.
  await new Promise((rested) => setTimeout(rested, Math.min(9 * (Date.now() - askedAt), LONGEST_REST)));
  refreshing = false;
  if (refreshAgain) {
    refreshAgain = false;
    refresh();
  }
}

// A hidden tab lets go of its stream, because a browser allows few connections to one server.
function listen() {
  stream?.close();
  if (!document.body.dataset.stream || document.hidden) return;
  stream = new EventSource(document.body.dataset.stream);
  stream.onmessage = refresh;
  stream.onerror = () => {
    refresh();
    if (stream.readyState === EventSource.CLOSED) setTimeout(listen, 5000);
  };
}

const budapest = new Intl.DateTimeFormat("en-GB", { timeZone: "Europe/Budapest", timeStyle: "medium" });
const started = new WeakMap();

function tick() {
  const clock = document.querySelector("[data-clock=running]");
  if (!clock) return;
  if (!started.has(clock)) started.set(clock, Date.now());
  const now = Date.parse(clock.dateTime) + Date.now() - started.get(clock);
  clock.textContent = clock.textContent.replace(/\d\d:\d\d:\d\d/, budapest.format(now));
}

document.addEventListener("visibilitychange", listen);
listen();
setInterval(tick, 250);
setInterval(() => document.querySelector("[data-awaited]") && refresh(), 1500);
