// Lets the daemon's clock walk two people past each other, and follows them on the stream.
import createClient from "openapi-fetch";
import type { components, paths } from "./amble-api.js";

type Frame = components["schemas"]["StepFrame"];

const amble = createClient<paths>({
  baseUrl: process.env.AMBLE_URL ?? "http://127.0.0.1:8080",
  headers: { Authorization: `Bearer ${process.env.AMBLE_TOKEN ?? ""}` },
});
amble.use({
  async onResponse({ response }) {
    if (!response.ok) throw new Error(await response.text());
  },
});

/** The frames of a stream of Server-Sent Events. A browser has EventSource for this. */
async function* readFrames(stream: ReadableStream<Uint8Array>): AsyncGenerator<Frame> {
  let unread = "";
  for await (const text of stream.pipeThrough(new TextDecoderStream())) {
    const events = (unread + text).split("\n\n");
    unread = events.pop() ?? "";
    for (const event of events) {
      const data = /^data: (.*)$/m.exec(event)?.[1];
      if (data && /^event: frame$/m.test(event)) yield JSON.parse(data) as Frame;
    }
  }
}

const path = { world: "example-lane", session: "live" };
const agents = [
  { id: "ada", position: [-2, 0, 0], goal: { position: [2, 0, 0] } },
  { id: "ben", position: [2, 0, 0], goal: { position: [-2, 0, 0] } },
];
// prettier-ignore
const outline = [[-5, -2], [5, -2], [5, 2], [-5, 2]];

await amble.PUT("/v1/worlds/{world}", { params: { path }, body: { floors: [{ outline }] } });
await amble.PUT("/v1/worlds/{world}/sessions/{session}", {
  params: { path },
  body: { clock: "realtime", agents },
});
const { data: stream } = await amble.GET("/v1/worlds/{world}/sessions/{session}/stream", {
  params: { path, query: { rate: 4 } },
  parseAs: "stream",
});
if (!stream) throw new Error("the stream has no body");

for await (const { time, agents: poses = [] } of readFrames(stream)) {
  const rows = poses.map(({ id, state, position }) => `${id} ${state} at ${position.join(",")}`);
  console.log(`${time.toFixed(2)} s: ${rows.join("; ")}`);
  if (poses.every(({ state }) => state === "arrived")) break;
}
await amble.DELETE("/v1/worlds/{world}/sessions/{session}", { params: { path } });
