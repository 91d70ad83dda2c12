/** What the server refuses beyond. docs/running.md lists them. */
export const LIMITS = {
  nameLength: 100,
  commentLength: 10_000,
  passwordLength: { min: 10, max: 128 },
  filesPerVersion: 20_000,
  pathLength: 512,
  pathDepth: 16,
  requestBytes: 4 * 2 ** 20,
  thumbnailBytes: 512 * 2 ** 10,
  syncMessageBytes: 512 * 2 ** 10,
  presenceBytes: 64 * 2 ** 10,
  socketMessagesPer10s: 1500,
  waitingExtracts: 1000,
  writesPerMinute: 600,
  failedSignInsPer5Minutes: { accountAtAddress: 10, address: 50, account: 100 },
  newPeoplePerHour: 200,
} as const;
