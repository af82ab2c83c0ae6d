// The book's buttons work without this. It presses the one that a key stands for.

document.addEventListener("keydown", (event) => {
  const { key, target } = event;
  if (event.altKey || event.ctrlKey || event.metaKey || target.closest("input, select, textarea, .scroll")) return;
  // Elsewhere on the page, the keys that scroll it keep doing so.
  if (!key.startsWith("Arrow") && !target.closest("#book")) return;
  const button = document.querySelector(`#frame [aria-keyshortcuts="${CSS.escape(key)}"]`);
  if (!button) return;
  event.preventDefault();
  button.focus();
  button.click();
});
