// Talks to the server.

// ask returns the JSON answer. A refusal is thrown, with its message in the words of this page.
export async function ask(path, parameters = {}, options = {}) {
  let response;
  try {
    response = await fetch(`${path}?${new URLSearchParams({ ...parameters, wording: "page" })}`, options);
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error("The server does not answer. Your plan is kept; try again in a moment.");
  }
  const answer = await response.json();
  if (!response.ok) throw Object.assign(new Error(sentence(answer.message)), { failed: answer.failed });
  return answer;
}

// latest returns an ask that cancels the one before it.
export function latest() {
  let running;
  return (path, parameters, options) => {
    running?.abort();
    running = new AbortController();
    return path && ask(path, parameters, { ...options, signal: running.signal });
  };
}

// sentence leaves alone a message that begins with a file's name.
export const sentence = (text) => text.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase());

// site is what the server says of its map and its limits.
export const site = await ask("map");
