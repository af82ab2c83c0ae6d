// A request form works without this. It saves while one types, and shows a row as soon as it applies.

const PAUSE = 800;
const RETRY = 5000;
const sheet = document.getElementById("sheet");
const status = document.getElementById("saving");
let timer = null;
let saving = null;

function showRowsThatApply() {
  const answers = new FormData(sheet);
  for (const row of sheet.querySelectorAll("[data-when]")) {
    const conditions = Object.entries(JSON.parse(row.dataset.when));
    row.hidden = !conditions.every(
      ([name, values]) => !document.getElementById(`row-${name}`)?.hidden && values.includes(answers.get(name)),
    );
  }
}

// Signing in again, in another tab, renews the token that this page was served with.
function renewToken() {
  const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (token) sheet.elements.csrfmiddlewaretoken.value = token[1];
}

function report(message, saved) {
  status.textContent = message;
  status.classList.toggle("failed", !saved);
}

function saveIn(delay) {
  clearTimeout(timer);
  timer = setTimeout(save, delay);
}

function typed() {
  renewToken();
  const texts = [...new FormData(sheet)].filter(([name, value]) => typeof value === "string" && name !== "remove");
  return new URLSearchParams([...texts, ["autosave", "1"]]);
}

async function send() {
  try {
    const response = await fetch(sheet.action, { method: "POST", body: typed() });
    const signedOut = response.status === 401;
    document.getElementById("sign-in").hidden = !signedOut;
    const { message, saved } = signedOut ? { message: sheet.dataset.signedOut } : await response.json();
    const fileWaits = saved && [...sheet.querySelectorAll("[type=file]")].some((input) => input.value);
    report(fileWaits ? sheet.dataset.fileWaits : message, saved);
    if (signedOut) saveIn(RETRY);
  } catch {
    report(sheet.dataset.offline, false);
    saveIn(RETRY);
  }
}

function save() {
  if (saving) return saveIn(PAUSE);
  timer = null;
  saving = send().finally(() => (saving = null));
}

sheet.addEventListener("input", ({ target }) => {
  const struck = sheet.elements[`${target.name}_struck`];
  if (struck && target.value) struck.checked = false;
  if (target.name.endsWith("_struck") && target.checked) sheet.elements[target.name.replace(/_struck$/, "")].value = "";
  showRowsThatApply();
  saveIn(PAUSE);
});

// A save that is still on its way must not arrive after the page's own, and undo it.
sheet.addEventListener("submit", (event) => {
  clearTimeout(timer);
  timer = null;
  renewToken();
  if (!saving) return;
  event.preventDefault();
  saving.then(() => sheet.requestSubmit(event.submitter));
});

addEventListener("pagehide", () => timer && navigator.sendBeacon(sheet.action, typed()));

showRowsThatApply();
document.querySelector(".field:target :is(input, select, textarea)")?.focus();
