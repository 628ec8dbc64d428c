// A link to a section that has moved or been renamed opens the page's top, and offers a search.

import { make } from "./elements.js";

export function explainLostLink() {
  document.querySelector(".simcourse-lost")?.remove();
  // This reads escapes as decodeURIComponent does, but takes a stray % as it is.
  const id = new URLSearchParams(`id=${location.hash.slice(1)}`).get("id") ?? "";
  if (["", "top"].includes(id) || document.getElementById(id)) return;
  if (document.getElementsByName(id).length) return;
  const words = id.replace(/^(exercise-\w+-\d+|optional)-/, "").replaceAll("-", " ");
  const root = document.documentElement.dataset.content_root;
  const href = `${root}search.html?${new URLSearchParams({ q: words })}`;
  const notice = make(
    "p",
    { className: "simcourse-lost", role: "status" },
    "The section that your link names is not on this page. It may have moved. ",
    make("a", { href }, `Search the course for “${words}”`),
  );
  document.querySelector("article")?.prepend(notice);
  scrollTo(0, 0);
}
