// A static server for `dist/`, which only this machine can reach.

import { once } from "node:events";
import { readdir, readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { SITE } from "./paths.ts";

const LOOPBACK = "127.0.0.1";

const TYPES: Record<string, string> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".txt": "text/plain",
  ".xz": "application/x-xz",
};

export interface Server {
  url: string;
  close(): void;
}

/** Port 0 is any free one. `base` starts and ends with a slash. */
export async function serve(port = 0, base = "/"): Promise<Server> {
  const server = createServer((request, response) => {
    respond(request, response, base).catch(() => response.writeHead(500).end());
  });
  await once(server.listen(port, LOOPBACK), "listening");
  return {
    url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}${base}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** A path is only ever compared with the site's own names, so it cannot lead out of the folder. */
async function respond({ url = "" }: IncomingMessage, response: ServerResponse, base: string) {
  const [path] = url.split("?");
  const wanted = path === base ? `${base}index.html` : path;
  const name = (await readdir(SITE)).find((name) => base + name === wanted);
  if (name === undefined) {
    response.writeHead(404).end("not found\n");
    return;
  }
  const body = await readFile(join(SITE, name));
  response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
}
