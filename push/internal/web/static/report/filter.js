// Hides the players whose names lack what is typed. A page that is a file has this script inline, so it imports nothing.

/** Leaves out case and accents. @param {string} text */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();

const filter = /** @type {HTMLInputElement} */ (document.querySelector("#filter"));
const names = [...document.querySelectorAll("td.name")].map((cell) => ({ row: cell.parentElement, name: plain(cell.textContent ?? "") }));

function applyFilter() {
  const wanted = plain(filter.value);
  for (const { row, name } of names) row?.toggleAttribute("hidden", !name.includes(wanted));
}

filter.addEventListener("input", applyFilter);
// Going back to the page brings back what was typed.
addEventListener("pageshow", applyFilter);
