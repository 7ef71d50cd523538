// Requests to the workbench's server. The token leaves the address, and is kept for this tab.

const given = new URLSearchParams(location.search).get("token");
if (given) {
  sessionStorage.setItem("token", given);
  history.replaceState(null, "", "/");
}
const token = sessionStorage.getItem("token") ?? "";

const GONE = "The workbench does not answer. If it has ended, start `redalloc edit` again.";
// A browser lets no larger request outlive its page.
const MOST_KEPT_ALIVE = 20_000;

export const hasToken = token !== "";

/** Return the answer, which has `errors` if the request failed. A `file` is sent as it is. */
export async function ask(action, { file, ...asked } = {}) {
  const query = file ? `?${new URLSearchParams(asked)}` : "";
  const body = file ?? JSON.stringify(asked);
  try {
    const response = await fetch(`/api/${action}${query}`, {
      method: "POST",
      headers: { "x-token": token },
      body,
      keepalive: action !== "plot" && body.length < MOST_KEPT_ALIVE,
    });
    return await response.json();
  } catch {
    return { errors: [GONE], isGone: true };
  }
}

export function resultAddress(run) {
  return `/result/${run}?${new URLSearchParams({ token })}`;
}
