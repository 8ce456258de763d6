// Serves the site until it is interrupted.

import { serve } from "./server.ts";

const port = process.env.PORT ?? "8080";
try {
  console.log(`The playground is at ${(await serve(Number(port))).url}`);
} catch (error) {
  console.error(`error: cannot serve on port ${port}; set PORT to another. ${error}`);
  process.exitCode = 1;
}
