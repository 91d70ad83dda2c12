import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../../core/input-error";
import { decodeText, wideEncodingOf } from "./text";

/** One of the user's files. */
export interface Source {
  /** As the user knows it: a base name, or a path with "/" inside the folder or archive that was given. */
  name: string;
  /** On this machine. It never goes in a message. */
  path: string;
  size: number;
  onRead?(bytes: number): void;
}

/** Random access to bytes, on disk or in memory. */
export interface Bytes {
  size: number;
  /** Fills `target` unless the end comes first, and says how many bytes it read. */
  read(target: Uint8Array, position: number): number;
}

/** UTF-16 is turned into UTF-8 in memory, which bounds its size. */
const MAX_WIDE_TEXT_BYTES = 256 * 2 ** 20;
const MAX_READ = 2 ** 30;

export const memoryBytes = (bytes: Uint8Array): Bytes => ({
  size: bytes.length,
  read(target, position) {
    const part = bytes.subarray(position, position + target.length);
    target.set(part);
    return part.length;
  },
});

/** The same bytes, as if the file stopped at `end`. */
export const bytesUpTo = (bytes: Bytes, end: number): Bytes => ({
  size: end,
  read: (target, position) => bytes.read(target.subarray(0, Math.max(0, end - position)), position),
});

/** Opens the file for each read. Reads are large, and no descriptor can then outlive an error. */
export const fileBytes = (source: Source): Bytes => ({
  size: source.size,
  read(target, position) {
    let descriptor: number | undefined;
    let done = 0;
    try {
      descriptor = openSync(source.path, "r");
      while (done < target.length) {
        const count = readSync(descriptor, target, done, Math.min(MAX_READ, target.length - done), position + done);
        if (count === 0) break;
        done += count;
      }
    } catch (error) {
      throw unreadable(source.name, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    source.onRead?.(done);
    return done;
  },
});

/** Node's own message would show the path on this machine. */
export function unreadable(name: string, error: unknown): InputError {
  const code = (error as NodeJS.ErrnoException).code ?? "unknown error";
  return new InputError(name, null, code === "ENOENT" ? "there is no such file" : `it cannot be read (${code})`);
}

export function readStart(bytes: Bytes, length: number): Buffer {
  const start = Buffer.alloc(Math.min(length, bytes.size));
  return start.subarray(0, bytes.read(start, 0));
}

/** The bytes of a file, with wide text turned into UTF-8. */
export function contentOf(source: Source): Bytes {
  const bytes = fileBytes(source);
  if (!wideEncodingOf(readStart(bytes, 16))) return bytes;
  if (source.size > MAX_WIDE_TEXT_BYTES) {
    throw new InputError(source.name, null, "UTF-16 text is read up to 256 MiB only; save it as UTF-8");
  }
  return memoryBytes(Buffer.from(decodeText(readStart(bytes, source.size))));
}

export const HEAD_BYTES = 16384;

/** The start of a file, from which its format is told. It may end in binary data or in the middle of a letter. */
export function headOf(source: Source): { bytes: Buffer; text: string } {
  const bytes = readStart(fileBytes(source), HEAD_BYTES);
  return { bytes, text: wideEncodingOf(bytes) ? decodeText(bytes) : new TextDecoder().decode(bytes) };
}

export const baseName = (name: string): string => name.slice(name.lastIndexOf("/") + 1);
export const folderName = (name: string): string => name.slice(0, Math.max(0, name.lastIndexOf("/")));
