import { once } from "node:events";
import { connect, createServer } from "node:net";
import { setTimeout } from "node:timers/promises";

const PACKET_BYTES = 16 * 1024;

/**
 * A proxy to a local port, as a network with one line each way for all its connections. A new connection costs a round
 * trip. TCP's slow start and lost packets are not modelled.
 */
export async function slowLink(port, { megabits, roundTripMs }) {
  const [down, up] = [0, 1].map(() => ({ freeAt: 0, bytes: 0 }));
  const sockets = new Set();
  function carry(from, to, line, notBefore) {
    let sent = Promise.resolve();
    const after = (time, act) => (sent = sent.then(() => setTimeout(Math.max(0, time - performance.now()))).then(act));
    from.on("data", (data) => {
      for (let at = 0; at < data.length; at += PACKET_BYTES) {
        const packet = data.subarray(at, at + PACKET_BYTES);
        line.bytes += packet.length;
        line.freeAt = Math.max(line.freeAt, performance.now()) + (8 * packet.length) / (1000 * megabits);
        after(Math.max(line.freeAt, notBefore) + roundTripMs / 2, () => to.write(packet));
      }
    });
    from.on("close", () => after(0, () => to.end())).on("error", () => {});
    sockets.add(from.setNoDelay());
  }
  const server = createServer((client) => {
    const target = connect(port, "127.0.0.1");
    carry(client, target, up, performance.now() + roundTripMs);
    carry(target, client, down, 0);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    port: server.address().port,
    received: () => down.bytes,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
