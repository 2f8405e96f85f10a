/** Writes a call as a shell command. */
import { token, urlOf } from "./client.js";

/** @param {string} text */
function quoted(text) {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/**
 * The token is named, never shown.
 * @param {Call} call
 */
export function asCurl({ method, path, body, headers = {} }) {
  const words = ["curl", "-X", method, quoted(urlOf(path))];
  if (token.get()) {
    words.push("-H", '"Authorization: Bearer $AMBLE_TOKEN"');
  }
  for (const [name, value] of Object.entries(headers)) {
    words.push("-H", quoted(`${name}: ${value}`));
  }
  if (body instanceof File) {
    words.push("--data-binary", quoted(`@${body.name}`));
  } else if (body !== undefined) {
    words.push("-d", quoted(JSON.stringify(body)));
  }
  return words.join(" ");
}
