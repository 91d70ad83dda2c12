/** @type {import("next").NextConfig} */
const config = {
  poweredByHeader: false,
  devIndicators: false,
  agentRules: false,
  // No page uses the image optimiser, so its route is turned off.
  images: { unoptimized: true },
  typescript: {
    // `npm run typecheck` covers every layer, so the build does not repeat it.
    ignoreBuildErrors: true,
    // Next rewrites the file it is given, unless that one only extends another.
    tsconfigPath: "app/tsconfig.json",
  },
  turbopack: {
    root: import.meta.dirname,
    rules: { "*.wgsl": { type: "text" } },
  },
};

export default config;
