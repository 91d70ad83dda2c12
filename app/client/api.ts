import useSWR, { mutate, type SWRConfiguration } from "swr";

/** A status of 0 means that the server could not be reached. */
export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }

  /** Whether the same request may work later. */
  get passing(): boolean {
    return this.status === 0 || this.status === 429 || (this.status >= 500 && this.status !== 507);
  }
}

export async function request(path: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(`/api${path}`, init).catch((error) => {
    throw init?.signal?.aborted ? error : new ApiError(0, "The server cannot be reached. Check your connection.");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, error ?? `The server answered ${response.status}.`);
}

export async function api<Result = void>(method: string, path: string, body?: unknown): Promise<Result> {
  const json =
    body === undefined ? {} : { headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await request(path, { method, ...json });
  return response.status === 204 ? (undefined as Result) : response.json();
}

/** Fetches again what the page shows: all of it, or the paths that `matches` picks. */
export async function refresh(matches: (path: string) => boolean = () => true): Promise<void> {
  await mutate((key) => typeof key === "string" && matches(key));
}

/** A request that alters something, followed by a refresh. */
export async function send<Result = void>(method: string, path: string, body?: unknown): Promise<Result> {
  const result = await api<Result>(method, path, body);
  await refresh();
  return result;
}

export function useApi<Result>(path: string | null, options?: SWRConfiguration<Result, ApiError>) {
  return useSWR<Result, ApiError>(path, (key: string) => api<Result>("GET", key), {
    dedupingInterval: 200,
    errorRetryInterval: 1500,
    shouldRetryOnError: (error) => error.passing,
    ...options,
  });
}
