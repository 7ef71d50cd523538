// Runs after every view has drawn itself.

// On a narrow screen the controls stand above the tabs, and would push them out of sight.
if (matchMedia("(max-width: 1099px)").matches) {
  for (const group of document.querySelectorAll(".sidebar details")) group.open = false;
}
document.body.dataset.ready = "true";
