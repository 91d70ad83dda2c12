import type { DetailedError } from "tus-js-client";

const DISK_FULL = 507;

/** About ten minutes, counted afresh whenever bytes get through. */
export const RETRY_DELAYS = [0, 1000, ...Array<number>(200).fill(3000)];

const statusOf = (error: Error) => (error as DetailedError).originalResponse?.getStatus() ?? 0;

/** How the page and the command line send files. */
export const TUS_OPTIONS = {
  /** Small enough for the body limits of common proxies. */
  chunkSize: 32 * 2 ** 20,
  retryDelays: RETRY_DELAYS,
  storeFingerprintForResuming: false,
  onShouldRetry(error: Error): boolean {
    const status = statusOf(error);
    return status < 400 || (status >= 500 && status !== DISK_FULL) || status === 409 || status === 423;
  },
};

export const uploadFailure = (error: Error): string =>
  statusOf(error) === DISK_FULL ? "the server's disk is full." : "the upload broke off. Discard it and try again.";
