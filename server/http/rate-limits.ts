import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import { LIMITS } from "../../core/api/limits";
import { Refusal } from "./refusal";

class RateLimit {
  private readonly limiter: RateLimiterMemory;

  constructor(
    points: number,
    seconds: number,
    private readonly what: string,
  ) {
    this.limiter = new RateLimiterMemory({ points, duration: seconds });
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
  readonly writes = new RateLimit(LIMITS.writesPerMinute, 60, "changes");
  readonly newPeople = new RateLimit(LIMITS.newPeoplePerHour, 3600, "new people from this address");
  private readonly byAccount = new RateLimit(LIMITS.failedSignInsPer5Minutes.account, 300, "wrong passwords");
  private readonly byAddress = new RateLimit(LIMITS.failedSignInsPer5Minutes.address, 300, "wrong passwords");

  /** Counts only failures, but counts first, so that guesses sent together cannot all pass. */
  async checkingPassword<Result>(account: string, address: string, check: () => Promise<Result>): Promise<Result> {
    await this.byAddress.spend(address);
    await this.byAccount.spend(account);
    const result = await check();
    await Promise.all([this.byAddress.refund(address), this.byAccount.refund(account)]);
    return result;
  }
}
