import { fileURLToPath } from "node:url";

/** The package's folder. This file and the bundles in dist/ both sit one level below it. */
export const ROOT = fileURLToPath(new URL("..", import.meta.url));
