// The Print button of a card or a plan. Those have this script inline, so it imports nothing.

document.querySelector("#print")?.addEventListener("click", () => print());
