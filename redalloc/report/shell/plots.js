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

/** Keep both ends of a long name, since names often differ only in their last characters. */
export function shortened(name, longest) {
  const half = Math.floor(longest / 2);
  return name.length <= longest ? name : `${name.slice(0, half - 1)}…${name.slice(-half)}`;
}
