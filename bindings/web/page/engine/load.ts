// Fetches the page's own two other programs: the compiler, and the script of its workers.

import { XzReadableStream } from "xz-decompress";

declare global {
  var trustedTypes: { createPolicy<Rules>(name: string, rules: Rules): Rules } | undefined;
}

/** The page's policy lets no text become code or markup, except for this one address. */
const rules = { createScriptURL: (_: string) => new URL("worker.js", import.meta.url).href };
const policy = globalThis.trustedTypes?.createPolicy("worker", rules) ?? rules;

export function startWorker(): Worker {
  return new Worker(policy.createScriptURL(""), { type: "module" });
}

/** It comes packed, since the gzip of a usual server would leave it half as large again. */
export async function loadModule(): Promise<WebAssembly.Module> {
  const { ok, status, body } = await fetch(new URL("condc.wasm.xz", import.meta.url));
  if (!ok || body === null) throw new Error(`the server answered ${status} for condc.wasm.xz`);
  return WebAssembly.compile(await new Response(new XzReadableStream(body)).arrayBuffer());
}
