// `npm start` and `npm run dev`: set up, then be the server, so that signals reach it.
import { prepare } from "./prepare.js";

prepare({ pages: !process.argv.includes("--dev") });
process.argv.splice(2, 0, "serve");
await import("../bin/curvis.js");
