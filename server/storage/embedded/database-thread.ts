// The entry of the thread that runs PGlite. A statement, a sync or a checkpoint blocks its thread until it ends.
import { workerData } from "node:worker_threads";
import type { SqlQuery } from "@prisma/driver-adapter-utils";
import { PrismaPGlite } from "pglite-prisma-adapter";
import { SerialQueue } from "../../../core/serial-queue";
import { endThread, serveCalls } from "../../concurrency/thread";
import { openPglite } from "./open";
import { withQuickBytes } from "./quick-bytes";
import { Upkeep } from "./upkeep";

const upkeep = new Upkeep();
const client = await openPglite(workerData, { wroteLog: (bytes) => upkeep.wroteLog(bytes), crashed: endThread });
const adapter = await new PrismaPGlite(withQuickBytes(client)).connect();
const tasks = new SerialQueue();
let inTransaction = false;
let tending = false;

/** Takes the steps of the upkeep one by one, each after the statements that have come meanwhile. */
function tend(): void {
  if (tending || !upkeep.isDue) return;
  tending = true;
  setImmediate(() =>
    tasks.run(async () => {
      tending = false;
      if (inTransaction || client.closed) return;
      // A step fails when the disk is full. The next round tries it again.
      await upkeep.step(client).catch(() => undefined);
      tend();
    }),
  );
}

const inTurn = <Result>(act: () => Promise<Result>) => tasks.run(act).finally(tend);

const statement = <Result>(run: () => Promise<Result>) =>
  inTurn(async () => {
    if (inTransaction) await upkeep.duringTransaction(client);
    return run();
  });

const functions = {
  queryRaw: (query: SqlQuery) => statement(() => adapter.queryRaw(query)),
  executeRaw: (query: SqlQuery) => statement(() => adapter.executeRaw(query)),
  /** Gives the rows of the last statement. */
  script: (sql: string) => inTurn(async () => (await client.exec(sql)).at(-1)?.rows ?? []),
  begin: (isolationLevel = "READ COMMITTED") =>
    inTurn(async () => {
      await client.exec(`BEGIN ISOLATION LEVEL ${isolationLevel}`);
      inTransaction = true;
    }),
  end: (how: "COMMIT" | "ROLLBACK") =>
    inTurn(async () => {
      inTransaction = false;
      await client.exec(how);
    }),
  /** Needs no connection of its own. During someone's transaction, that the thread takes its turn is the answer. */
  ping: () => tasks.run(async () => void (inTransaction || (await client.exec("SELECT 1")))),
  close: () => tasks.run(() => client.close()),
};

export type DatabaseThread = typeof functions;
serveCalls(functions);
