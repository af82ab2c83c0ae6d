// A PDF viewer reads the page from its address only as it loads, so each jump needs a new frame.
document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-jump]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const shown = document.querySelector("iframe[name=viewer]");
  const frame = shown.cloneNode();
  frame.src = `${link.href}&navpanes=0`;
  shown.replaceWith(frame);
  frame.scrollIntoView({ block: "nearest" });
  document.querySelector("a[data-jump][aria-current]")?.removeAttribute("aria-current");
  link.setAttribute("aria-current", "true");
});
