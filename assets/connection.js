// Requests to the server, and what happens when it does not answer: the page says so, keeps asking,
// and carries on when the server is back.
(function (spancores) {
  "use strict";

  const RETRY_MS = 1000;
  const DOWN = "The spancores server does not answer. Start it again, and this page will carry on.";

  // A proxy's prefix may be opened without its last slash, which would misdirect every relative URL.
  const { prefix } = document.body.dataset;
  if (decodeURIComponent(`${location.pathname}/`) === decodeURIComponent(prefix)) {
    history.replaceState(null, "", prefix + location.search);
  }

  let isRetrying = false;

  /** The response, with the status 0 if there is none. */
  function send(address, content) {
    const request = { method: "POST", headers: { "Content-Type": "application/json" } };
    return fetch(address, { ...request, body: JSON.stringify(content) }).catch(Response.error);
  }

  /** Why spancores itself refused or failed; or null, if the answer is a proxy's or there is none. */
  async function ownReason(response) {
    if (!response.headers.has("X-Spancores")) return null;
    if (response.headers.get("Content-Type").startsWith("text/plain")) return response.text();
    return `The server failed with status ${response.status}. Its terminal has the details.`;
  }

  /** Why the server cannot be used now, or null if it can. */
  async function outage() {
    const response = await send("status", {});
    return response.ok ? null : ((await ownReason(response)) ?? DOWN);
  }

  /** See whether the server answers. If not, suspend the page until it does, and give the reason. */
  async function checkServer() {
    const reason = await outage();
    if (reason) {
      spancores.suspend(reason);
      if (!isRetrying) retry(reason);
    }
    return reason;
  }

  async function retry(firstReason) {
    isRetrying = true;
    for (let reason = firstReason; reason; ) {
      await spancores.pause(RETRY_MS);
      const before = reason;
      reason = await outage();
      if (reason && reason !== before) spancores.suspend(reason); // Such as a new token.
    }
    isRetrying = false;
    spancores.resume();
  }

  /** What to tell the user of a failed `response`. It is `lost` if it never reached a live server. */
  async function explain(response, lost) {
    return (await ownReason(response)) ?? (await checkServer()) ?? lost;
  }

  /** The server's response to `content`. Throws an error that the user can be shown. */
  async function post(address, content) {
    const response = await send(address, content);
    if (response.ok) return response;
    const lost = response.status
      ? `A proxy answered in place of spancores, with status ${response.status}. ` +
        "It may limit how large or how slow a request can be."
      : "The connection to the spancores server broke. Try again.";
    throw new Error(await explain(response, lost));
  }

  Object.assign(spancores, { post, explain, checkServer });
})((window.spancores ??= {}));
