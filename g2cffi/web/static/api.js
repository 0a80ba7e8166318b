// Requests to the program behind the page. A failure comes back as an answer with an `error`.

const GONE = "The program behind this page does not answer. Start it again with: g2cffi serve";

/** @param {string} path @param {unknown} [body] */
function request(path, body) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  return fetch(`api/${path}`, body === undefined ? {} : { ...post, body: JSON.stringify(body) });
}

/** @param {string} path @param {unknown} [body] @returns {Promise<any>} */
export async function ask(path, body) {
  try {
    return await (await request(path, body)).json();
  } catch {
    return { error: GONE };
  }
}

/** Each line of an answer as it arrives. @param {string} path @param {unknown} body */
export async function* listen(path, body) {
  try {
    const stream = (await request(path, body)).body;
    const reader = stream?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let part; (part = await reader?.read()) && !part.done; ) {
      const lines = part.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      yield* lines.map((line) => JSON.parse(line));
    }
  } catch {
    yield { error: GONE };
  }
}

/** Returns what went wrong, if anything. @param {string} search @param {string} name */
export async function download(search, name) {
  try {
    const response = await request(`searches/${search}/${name}`);
    if (!response.ok) return String((await response.json()).error);
    const link = document.createElement("a");
    link.href = URL.createObjectURL(await response.blob());
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
    return "";
  } catch {
    return GONE;
  }
}
