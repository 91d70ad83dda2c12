// `npm run build`. With --no-pages it leaves out Next's build, which only the server needs.
import { prepare } from "./prepare.js";

prepare({ pages: !process.argv.includes("--no-pages") });
