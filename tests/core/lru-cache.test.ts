import { expect, test } from "vitest";
import { LruCache } from "../../core/lru-cache";

test("the cache drops what was used longest ago, and keeps no failure", async () => {
  const [cache, made] = [new LruCache(4), []];
  const get = (key) => cache.remember(key, async () => ({ value: made.push(key), size: 2 }));
  for (const key of "abacab") await get(key);
  expect(made.join("")).toBe("abcb");

  await expect(cache.remember("d", () => Promise.reject(new Error("lost")))).rejects.toThrow("lost");
  expect(await get("d")).toBe(5);
});

test("a value that is forgotten while it is made takes none of the budget", async () => {
  const cache = new LruCache(1);
  const late = cache.remember("late", async () => ({ value: 0, size: 1 }));
  cache.clear();
  await late;
  await cache.remember("kept", async () => ({ value: "first", size: 1 }));
  expect(await cache.remember("kept", async () => ({ value: "second", size: 1 }))).toBe("first");
});
