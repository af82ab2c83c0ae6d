// The order ticket: what it offers, what it would cost, and filling it from the book.

const TYPING_PAUSE = 250;
const DECIMAL_MARK = (1.5).toLocaleString(document.documentElement.lang)[1];

const ticket = () => document.getElementById("ticket");
let timer, request;

// A choice that is already made stays, with a warning: an order must never change by itself.
export function applyOffer() {
  if (!ticket()) return;
  const { offer, refusal } = document.querySelector("[data-offer]").dataset;
  const impossible = [];
  for (const [name, values] of Object.entries(JSON.parse(offer))) {
    for (const option of ticket().elements[name].options) {
      const offered = values.includes(option.value);
      const withheld = !offered && !option.selected && values.length > 0;
      if (option.disabled !== withheld) option.hidden = option.disabled = withheld;
      if (!offered && option.selected) impossible.push(option.text);
    }
  }
  const warning = document.getElementById("not-offered");
  warning.hidden = impossible.length === 0;
  warning.textContent = refusal || `${warning.dataset.label} ${impossible.join(", ")}`;
}

export function estimate() {
  clearTimeout(timer);
  request?.abort();
  const panel = document.getElementById("estimate");
  panel.classList.add("pending");
  timer = setTimeout(async () => {
    const { price, quantity } = ticket().elements;
    const query = new URLSearchParams({ price: price.value, quantity: quantity.value });
    request = new AbortController();
    try {
      const response = await fetch(`${ticket().dataset.estimate}?${query}`, { signal: request.signal, redirect: "error" });
      if (!response.ok) return;
      panel.innerHTML = await response.text();
      panel.classList.remove("pending");
    } catch {
      // The figures stay greyed out, and the screen itself reports a lost connection.
    }
  }, TYPING_PAUSE);
}

export function start(side) {
  if (!ticket()) return;
  const { elements } = ticket();
  elements.side.value = side;
  elements.quantity.focus();
  elements.quantity.select();
}

// It prepares the order that would meet the level, and sends nothing.
export function takeLevel(row) {
  if (!ticket()) return;
  const { price, quantity } = ticket().elements;
  const plain = (cell) => cell.textContent.replace(new RegExp(`[^\\d${DECIMAL_MARK}]`, "g"), "");
  price.value = plain(row.cells[2]);
  quantity.value ||= plain(row.cells[1]);
  price.dispatchEvent(new Event("input", { bubbles: true }));
  start(row.closest("table").dataset.side === "buy" ? "sell" : "buy");
}

document.addEventListener("input", ({ target }) => {
  if (target.form?.id !== "ticket") return;
  const { confirmed } = target.form.elements;
  if (confirmed && ["price", "side"].includes(target.name)) confirmed.checked = false;
  if (["price", "quantity"].includes(target.name)) estimate();
  applyOffer();
});
