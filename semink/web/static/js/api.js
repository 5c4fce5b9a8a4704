// Talking to the server, and the page's own URLs.

export const NO_ANSWER =
  "semink does not answer. Start `semink serve` again, and this page carries on";

export function url(path, parameters = {}) {
  const given = Object.entries(parameters).filter(([, value]) => value != null && value !== "");
  return given.length ? `${path}?${new URLSearchParams(given)}` : path;
}

/** The response, or an error with the server's reason and `status`. */
export async function request(path, options) {
  const response = await fetch(path, options).catch((error) => {
    throw error.name === "AbortError" ? error : new Error(NO_ANSWER);
  });
  if (response.ok) return response;
  throw Object.assign(new Error(await response.text()), { status: response.status });
}

export const json = (method, body) => ({
  method,
  body: JSON.stringify(body),
  headers: { "Content-Type": "application/json" },
});

export const get = async (path, parameters) =>
  (await request(url(`/api/${path}`, parameters))).json();

export const send = async (method, path, body) =>
  (await request(`/api/${path}`, json(method, body))).json();

/**
 * Wraps `ask` so that one call is under way at a time, after a pause, and only the answer to the
 * newest is used. Typing and writing then never pile up requests.
 */
export function newest(ask, use, fail, pause = 0) {
  let [asked, timer, running] = [0, null, false];
  async function run() {
    timer = null;
    if (running) return;
    running = true;
    const turn = asked;
    try {
      const answer = await ask();
      if (turn === asked) use(answer);
    } catch (error) {
      if (turn === asked) fail(error);
    }
    running = false;
    if (turn !== asked && !timer) run();
  }
  return () => {
    asked += 1;
    clearTimeout(timer);
    timer = setTimeout(run, pause);
  };
}

export const keyOf = (iri) => iri.split(":").pop();
export const noteUrl = (iri) => `/notes/${keyOf(iri)}`;
export const thingUrl = (iri) => url("/things", { iri });
export const documentUrl = (iri, page) =>
  url(`/documents/${keyOf(iri)}`, { page: page > 1 ? page : null });
export const pictureUrl = (iri, page, options) =>
  url(`/api/documents/${keyOf(iri)}/pages/${page}`, options);

/** Where the page shows whatever has this IRI. */
export function urlOf(iri, page) {
  const [, kind, key] = iri.match(/^urn:semink:(document|annotation):([0-9a-f]+)(#|$)/) ?? [];
  if (kind === "annotation") return noteUrl(key);
  return kind ? documentUrl(key, page) : thingUrl(iri);
}
