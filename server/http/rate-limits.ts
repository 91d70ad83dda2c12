import type { Redis } from "ioredis";
import { RateLimiterMemory, RateLimiterRedis, RateLimiterRes } from "rate-limiter-flexible";
import { LIMITS } from "../../core/api/limits";
import { Refusal } from "./refusal";

class RateLimit {
  private readonly limiter: RateLimiterMemory | RateLimiterRedis;

  constructor(
    redis: Redis | null,
    name: string,
    points: number,
    seconds: number,
    private readonly what: string,
  ) {
    const options = { keyPrefix: `curvis:${name}`, points, duration: seconds };
    const own = new RateLimiterMemory(options);
    // Nodes count together, and each by itself while Redis is away.
    this.limiter = redis ? new RateLimiterRedis({ ...options, storeClient: redis, insuranceLimiter: own }) : own;
  }

  async spend(key: string): Promise<void> {
    try {
      await this.limiter.consume(key);
    } catch (error) {
      if (!(error instanceof RateLimiterRes)) throw error;
      const wait = Math.ceil(error.msBeforeNext / 1000);
      throw new Refusal(429, `Too many ${this.what}. Try again in ${wait} s.`, { "Retry-After": String(wait) });
    }
  }

  async refund(key: string): Promise<void> {
    await this.limiter.reward(key);
  }
}

export class RateLimits {
  readonly writes: RateLimit;
  readonly newPeople: RateLimit;
  private readonly byAccount: RateLimit;
  private readonly byAddress: RateLimit;

  constructor(redis: Redis | null) {
    const { account, address } = LIMITS.failedSignInsPer5Minutes;
    this.writes = new RateLimit(redis, "writes", LIMITS.writesPerMinute, 60, "changes");
    this.newPeople = new RateLimit(redis, "people", LIMITS.newPeoplePerHour, 3600, "new people from this address");
    this.byAccount = new RateLimit(redis, "account", account, 300, "wrong passwords");
    this.byAddress = new RateLimit(redis, "address", address, 300, "wrong passwords");
  }

  /** Counts only failures, but counts first, so that guesses sent together cannot all pass. */
  async checkingPassword<Result>(account: string, address: string, check: () => Promise<Result>): Promise<Result> {
    await this.byAddress.spend(address);
    await this.byAccount.spend(account);
    const result = await check();
    await Promise.all([this.byAddress.refund(address), this.byAccount.refund(account)]);
    return result;
  }
}
