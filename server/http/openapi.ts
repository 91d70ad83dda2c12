import { z } from "zod";
import { viewSchema } from "../../core/view/schema";
import type { Access, Route } from "./route";

const CALLERS = {
  anyone: "Open to anyone.",
  person: "For guests and accounts.",
  account: "For accounts.",
  browser: "For accounts, but not by API token.",
  admin: "For administrators, but not by API token.",
};

const whoMay = (access: Access) =>
  typeof access === "string" ? CALLERS[access] : `Needs at least the role ${access.role} in the project.`;

/** A view is large, and occurs in many places, so it is written once. */
function jsonSchema(schema: z.ZodType, io: "input" | "output") {
  const converted = z.toJSONSchema(schema, {
    io,
    unrepresentable: "any",
    override({ zodSchema, jsonSchema: written }) {
      if (schema === viewSchema || (zodSchema as unknown) !== viewSchema) return;
      for (const key of Object.keys(written)) Reflect.deleteProperty(written, key);
      written.$ref = "#/components/schemas/View";
    },
  });
  delete converted.$schema;
  return converted;
}

const json = (schema: object) => ({ "application/json": { schema } });

function operation({ summary, access, body, returns, query = {} }: Route, path: string) {
  const inPath = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({ name, in: "path", required: true }));
  const inQuery = Object.entries(query).map(([name, description]) => ({ name, in: "query", description }));
  const content = returns && (typeof returns === "string" ? { [returns]: {} } : json(jsonSchema(returns, "output")));
  return {
    summary,
    description: whoMay(access),
    tags: [path.split("/")[1]],
    ...(access === "anyone" && { security: [] }),
    parameters: [...inPath, ...inQuery].map((parameter) => ({ ...parameter, schema: { type: "string" } })),
    ...(body && { requestBody: { required: true, content: json(jsonSchema(body, "input")) } }),
    responses: {
      [returns ? "200" : "2XX"]: { description: "Done", content },
      default: { description: "A refusal", content: json({ $ref: "#/components/schemas/Refusal" }) },
    },
  };
}

/** The OpenAPI document, made from the very schemas that check requests and type answers. */
export function openApiDocument(routes: Route[]) {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes) {
    const path = route.path.replace(/:(\w+)(\{.*\})?/g, "{$1}");
    (paths[path] ??= {})[route.method.toLowerCase()] = operation(route, path);
  }
  return {
    openapi: "3.1.0",
    info: { title: "Curvis", version: "1" },
    servers: [{ url: "/api" }],
    security: [{ token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: "http", scheme: "bearer" } },
      schemas: {
        View: jsonSchema(viewSchema, "input"),
        Refusal: jsonSchema(z.object({ error: z.string() }), "output"),
      },
    },
  };
}
