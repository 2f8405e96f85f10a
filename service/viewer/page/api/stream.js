/** Reads Server-Sent Events through fetch: EventSource could carry a token only in the URL. */
import { send } from "./client.js";

const FRAME_START = "event: frame\ndata: ";
const MESSAGE_END = "\n\n";

/**
 * Resolves when the stream ends or breaks.
 * @param {string} path
 * @param {AbortSignal} signal
 * @param {(frame: Frame) => void} take
 */
export async function readFrames(path, signal, take) {
  const response = await send({ method: "GET", path }, signal);
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  while (reader) {
    const chunk = await reader.read().catch(() => null);
    if (!chunk || chunk.done || signal.aborted) {
      return;
    }
    const messages = (unread + chunk.value).split(MESSAGE_END);
    unread = messages.pop() ?? "";
    for (const message of messages.filter((text) => text.startsWith(FRAME_START))) {
      take(JSON.parse(message.slice(FRAME_START.length)));
    }
  }
}
