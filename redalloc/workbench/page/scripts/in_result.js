// Runs inside a result's page while the workbench shows it. In the explorer, it adds "Simulate" to
// the selected design.
const panel = document.querySelector("#design[aria-label]");

function addButton() {
  const title = panel.querySelector("header h2");
  const design = title?.textContent.match(/^Design (d\d+)$/)?.[1];
  if (!design || panel.querySelector("[data-key=simulate]")) return;
  const button = document.createElement("button");
  button.type = "button";
  button.className = "primary";
  button.dataset.key = "simulate";
  button.textContent = "Simulate";
  button.title = "Analyse this design alone, at the study's own prices";
  button.style.marginLeft = panel.querySelector("header .segmented") ? "8px" : "auto";
  button.addEventListener("click", () => parent.postMessage({ simulate: design }, location.origin));
  title.parentElement.append(button);
}

if (parent !== window) {
  // The study's name is above the frame already.
  document.querySelector(".masthead h1").hidden = true;
  document.querySelector(".masthead").style.padding = "5px 0";
  if (panel) {
    new MutationObserver(addButton).observe(panel, { childList: true, subtree: true });
    addButton();
  }
}
