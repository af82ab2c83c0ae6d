import { refresh } from "./feed.js";
import "./keys.js";
import { applyOffer, estimate, takeLevel } from "./ticket.js";

const screen = document.getElementById("screen");
const outcome = document.getElementById("outcome");

// The book and the watch list's rows are the same for everyone, so what is personal is marked here.
function personalise() {
  const own = new Set(screen.querySelector("[data-own-levels]")?.dataset.ownLevels.split(" "));
  for (const level of screen.querySelectorAll("[data-level]")) {
    level.classList.toggle("mine", own.has(level.querySelector("button").id));
  }
  const watched = screen.querySelector(`tr[data-isin="${screen.dataset.isin}"]`);
  watched?.classList.add("chosen");
  document.getElementById("watch-this")?.toggleAttribute("disabled", watched !== null);
  applyOffer();
}

// The second half of a double click would land on a fresh ticket, or on the next order's button.
screen.addEventListener(
  "click",
  (event) => {
    if (event.detail < 2 || !event.target.closest("button")) return;
    event.preventDefault();
    event.stopPropagation();
  },
  { capture: true },
);

screen.addEventListener("click", ({ target }) => {
  if (target.closest("[data-level]")) takeLevel(target.closest("[data-level]"));
  if (outcome.contains(target)) outcome.replaceChildren();
});

screen.addEventListener("htmx:beforeRequest", () => outcome.replaceChildren());

screen.addEventListener("htmx:afterRequest", ({ target }) => {
  if (target.id === "add-watched" && !outcome.children.length) target.reset();
  refresh();
});

screen.addEventListener("htmx:afterSettle", ({ target }) => {
  if (target.id !== "ticket") return;
  applyOffer();
  estimate();
  if (document.activeElement.id === "send") target.elements.quantity.focus();
});

screen.addEventListener("refreshed", personalise);
personalise();
if (document.getElementById("ticket")?.elements.price.value) estimate();
