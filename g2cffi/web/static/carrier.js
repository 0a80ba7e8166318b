// Carries calls to the local server. The static page has browser/carrier.js in this file's place.

const GONE =
  "The program behind this page does not answer. Your work is kept. Start it again with: g2cffi serve";

/** @param {string} path @param {unknown} body */
const post = (path, body) =>
  fetch(`internal/${path}`, {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });

/** Each line of an answer as it arrives. @param {Response} response */
async function* linesOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let part; (part = await reader?.read()) && !part.done;) {
    const lines = part.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield* lines.map((line) => JSON.parse(line));
  }
}

/** A failure is an answer with an `error`. @param {string} name @param {object} request @param {CallOptions} options @returns {Promise<any>} */
export async function send(name, request, { onProgress, signal }) {
  try {
    const response = await post(`call/${name}`, request);
    if (!response.ok) return await response.json();
    let answer = { error: GONE };
    for await (const { token, progress, result } of linesOf(response)) {
      const stop = () => post(`stop/${token}`, {}).catch(() => null);
      if (token && signal?.aborted) stop();
      else if (token) signal?.addEventListener("abort", stop);
      if (progress) onProgress?.(progress);
      answer = result ?? answer;
    }
    return answer;
  } catch {
    return { error: GONE };
  }
}

/** Gives the file that the page was started with, if any. @returns {Promise<{name: string, data: string, digest: string} | null>} */
export async function start() {
  try {
    return (await (await fetch("api/start")).json()).file;
  } catch {
    return null;
  }
}
