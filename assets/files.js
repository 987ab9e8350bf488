// Talks to the server's plain routes: downloads to the user, uploads from them.
(function (spancores) {
  "use strict";

  /** Ask the server for the file `name`, as the view of `query` makes it, and save it. */
  async function save(name, options = {}, query = spancores.query(), rename = (given) => given) {
    try {
      const response = await spancores.post(
        `download/${name}?${new URLSearchParams(query)}`,
        options,
      );
      const link = document.createElement("a");
      link.href = URL.createObjectURL(await response.blob());
      link.download = rename(decodeURIComponent(response.headers.get("X-File-Name")));
      link.click();
      spancores.say(decodeURIComponent(response.headers.get("X-Warning")));
      setTimeout(() => URL.revokeObjectURL(link.href), 60e3);
    } catch (error) {
      spancores.say(error.message);
    }
  }

  async function saveFrom(button) {
    const { name, ...options } = JSON.parse(button.dataset.download);
    button.setAttribute("aria-busy", true);
    await save(name, options);
    button.removeAttribute("aria-busy");
  }

  let uploads = Promise.resolve(); // One at a time, so that all go into one draft.
  let draft = null;

  /** Send the files, and only then have them read. A file that fails keeps its message. */
  function upload(zone, files) {
    spancores.say("");
    for (const file of files) uploads = uploads.then(() => send(file, zone.dataset));
    uploads = uploads.then(() => {
      if (draft) spancores.set("draft", { data: { token: draft, at: Date.now() } });
    });
  }

  async function send(file, { role, limit }) {
    if (file.size > Number(limit)) {
      return spancores.say(
        `${file.name} is above the limit of ${limit / 1e9} GB: compress it first.`,
      );
    }
    try {
      await spancores.post(`room?bytes=${file.size}`, {});
    } catch (error) {
      return spancores.say(error.message);
    }
    const request = new XMLHttpRequest();
    const fields = new URLSearchParams({ role, name: file.name, ...(draft && { draft }) });
    spancores.set("upload-name", { children: file.name });
    spancores.set("uploading", { hidden: false });
    request.upload.onprogress = (event) =>
      spancores.set("upload-progress", { value: (100 * event.loaded) / event.total });
    request.open("POST", `upload?${fields}`);
    request.send(file);
    await new Promise((resolve) => (request.onloadend = resolve));
    spancores.set("uploading", { hidden: true });
    if (request.status === 200) draft = JSON.parse(request.response).draft;
    else spancores.say(await spancores.explain(responseOf(request), lost(file, role, request)));
  }

  /** A failed upload's answer as `fetch` would give it. Only the older API reports progress. */
  function responseOf(request) {
    if (!request.status) return Response.error();
    const lines = request.getAllResponseHeaders().matchAll(/^(.+?): (.*)$/gm);
    const headers = [...lines].map(([, name, value]) => [name, value]);
    return new Response(request.response, { status: request.status, headers });
  }

  /** What to say of an upload that did not arrive, although the server is running. */
  function lost(file, role, { status }) {
    const cause = status ? `status ${status}` : "the connection broke";
    const name = `"${file.name}"`;
    return (
      `${file.name} did not reach spancores (${cause}). A proxy, such as JupyterHub’s, may limit ` +
      "the size of uploads. Put the file on the machine that runs spancores, and open it from " +
      `disk there: spancores serve ${role === "people" ? `CONTACTS --people ${name}` : name}`
    );
  }

  addEventListener("change", ({ target }) => {
    const zone = target.closest(".drop");
    if (!zone) return;
    upload(zone, [...target.files]);
    target.value = "";
  });

  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      const zone = event.target.closest?.(".drop") ?? document.querySelector(".drop");
      if (!zone) return;
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") upload(zone, [...event.dataTransfer.files]);
    });
  }

  /** The import page shows a draft, or none. Dash has no file input, so each zone gets one here. */
  function drafted({ token = null }) {
    draft = token;
    for (const zone of document.querySelectorAll(".drop:not(:has(input))")) {
      const input = Object.assign(document.createElement("input"), { type: "file" });
      input.multiple = zone.dataset.role === "contacts";
      zone.append(input);
    }
  }

  Object.assign(spancores, { save, saveFrom, drafted });
})((window.spancores ??= {}));
