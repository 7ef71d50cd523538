// What every plot shares.

export const PLOT_CONFIG = {
  displaylogo: false,
  showSendToCloud: false,
  responsive: true,
  showTips: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
  toImageButtonOptions: { filename: "plot", scale: 2 },
};

/** Escape a user's text for a Plotly label, which would otherwise read tags and templates. */
export function label(text) {
  return text
    .replaceAll("&", "&amp;")
    .replaceAll("<", "&lt;")
    .replaceAll(">", "&gt;")
    .replaceAll("%{", "&#37;{");
}
