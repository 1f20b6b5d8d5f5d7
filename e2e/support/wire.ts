import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";

/** Stands between browsers and the demo, and keeps every request as the server receives it. */
export async function tapWire(server: string) {
  const requests: { line: string; headers: string; body: Buffer }[] = [];
  const proxy = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const chunks: Buffer[] = [];
    incoming.on("data", (chunk: Buffer) => chunks.push(chunk));
    incoming.on("end", () => {
      const body = Buffer.concat(chunks);
      requests.push({ line: `${method} ${url}`, headers: JSON.stringify(headers), body });
      const onward = request(server, { path: url, method, headers }, (reply) => {
        reply.pipe(outgoing.writeHead(reply.statusCode!, reply.headers));
      });
      onward.on("error", () => outgoing.destroy()).end(body);
    });
  });
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");

  /** The requests that hold `secret`: plainly, in an address, or in base64. */
  const holding = (secret: string) => {
    const spellings = [secret, JSON.stringify(secret).slice(1, -1), encodeURIComponent(secret)];
    const holds = ({ line, headers, body }: (typeof requests)[number]) => {
      const text = `${line}\n${headers}\n${body.toString()}`;
      const runs = text.match(/[\w+/-]{8,}/g) ?? [];
      const readings = [text, ...runs.map((run) => Buffer.from(run, "base64").toString())];
      return readings.some((reading) => spellings.some((spelling) => reading.includes(spelling)));
    };
    return requests.filter(holds).map(({ line }) => line);
  };
  const close = () => proxy.close().closeAllConnections();
  const { port } = proxy.address() as AddressInfo;
  return { url: `http://127.0.0.1:${port}`, requests, holding, close };
}
