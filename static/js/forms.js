// Forms work without this. It only saves the wait for an answer that the server would give anyway.

document.addEventListener("change", ({ target }) => {
  if (!target.matches("input[type=file][data-limit]")) return;
  const tooLarge = [...target.files].some((file) => file.size > Number(target.dataset.limit));
  target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
  target.reportValidity();
});

document.addEventListener("htmx:sendError", () => {
  const notice = document.getElementById("offline");
  notice.hidden = false;
  notice.scrollIntoView();
});

const focusFirstError = () => document.querySelector("[aria-invalid=true]")?.focus();
document.addEventListener("htmx:afterSettle", focusFirstError);
focusFirstError();
