import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import globals from "globals";
import tseslint from "typescript-eslint";

const LAYERS = {
  core: { uses: [], never: ["node:*", "@babylonjs/*", "react", "yjs"] },
  formats: { uses: ["core"], never: ["@babylonjs/*", "react", "yjs"] },
  shaders: { uses: ["core"], never: ["node:*", "@babylonjs/*", "react", "yjs"] },
  viewer: { uses: ["core", "shaders"], never: ["node:*", "react", "yjs"] },
  app: { uses: ["core", "viewer"], never: ["@babylonjs/*"] },
  server: { uses: ["core", "formats"], never: ["@babylonjs/*", "react"] },
};

const layerRules = Object.entries(LAYERS).map(([layer, { uses, never }]) => {
  const barred = [...Object.keys(LAYERS), "tests"].filter((other) => other !== layer && !uses.includes(other));
  const message = `${layer}/ may import ${uses.join(" and ") || "no other layer"}: see docs/architecture.md.`;
  const patterns = [
    { regex: `^(\\.\\./)+(${barred.join("|")})/`, message },
    { group: never, message },
  ];
  return { files: [`${layer}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
});

export default tseslint.config(
  { ignores: ["dist", ".next", "data", "test-results", "next-env.d.ts", "server/storage/generated"] },
  js.configs.recommended,
  tseslint.configs.strict,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { files: ["app/**"], ...reactHooks.configs.flat.recommended },
  { files: ["core/**"], rules: { "no-restricted-globals": ["error", "window", "document", "process", "Buffer"] } },
  layerRules,
);
