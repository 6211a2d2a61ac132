// The contents: what is solved, and where the reader is.

{
  const contents = document.getElementById("contents");

  const showSolved = () => {
    for (const mark of document.querySelectorAll("[data-exercises]")) {
      const ids = mark.dataset.exercises.split(" ");
      const solved = ids.filter((id) => answers.load(id)?.check?.solved);
      const complete = solved.length === ids.length;
      mark.textContent = solved.length ? `${solved.length}/${ids.length} solved` : "";
      mark.title = solved.join(", ");
      mark.classList.toggle("complete", complete);
    }
  };

  const scrollToCurrentPage = () => {
    const current = contents.querySelector("[aria-current]");
    if (current) contents.scrollTop = current.parentElement.offsetTop - contents.clientHeight / 4;
  };

  answers.watch(showSolved);
  scrollToCurrentPage();
  contents.addEventListener("toggle", scrollToCurrentPage);
  contents.addEventListener("click", (event) => {
    if (event.target.closest("a")) contents.togglePopover(false);
  });

  const toSliders = document.querySelector(".to-sliders");
  if (toSliders) {
    toSliders.hidden = false;
    toSliders.onclick = () => document.querySelector(".recint-sliders :is(input, select)")?.focus();
  }
}
