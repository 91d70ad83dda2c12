import { BLOCK_BYTES } from "../io/cursor";
import type { Bytes } from "../io/source";

const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** Gives the lines of positions that rise, in one pass: a list may need a message for each of its entries. */
export function lineFinder(bytes: Bytes): (position: number) => string {
  let [done, line, previous] = [0, 1, 0];
  return (position) => {
    while (done < position) {
      const block = new Uint8Array(Math.min(BLOCK_BYTES, position - done));
      bytes.read(block, done);
      for (const byte of block) {
        if (byte === CARRIAGE_RETURN || (byte === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
        previous = byte;
      }
      done += block.length;
    }
    return `line ${line}`;
  };
}
