import type { NewComment, NewThread } from "../../core/api/requests";
import { api, ApiError, refresh } from "../client/api";
import { messageOf } from "../../core/errors";
import { Store } from "../client/store";

const RETRY_MS = 2000;

export type Letter =
  | { kind: "thread"; workspaceId: string; content: NewThread }
  | { kind: "reply"; threadId: string; content: NewComment };

/** With a `refusal`, the server will never take it; it stays so that its text is not lost. */
export type WaitingLetter = Letter & { writtenAt: number; refusal?: string };

const pathOf = (letter: Letter) =>
  letter.kind === "thread" ? `/workspaces/${letter.workspaceId}/threads` : `/threads/${letter.threadId}/comments`;

/**
 * Comments on their way to the server. They wait in localStorage, so they outlast a lost connection and a closed
 * tab. Each has its id already, so sending one twice, or from two tabs, stores it once.
 */
class Outbox {
  readonly letters = new Store<WaitingLetter[]>([]);
  private prefix = "";
  private sending = false;

  /** Takes up this person's letters. Gives the function that stops sending. */
  open(personId: string): () => void {
    const prefix = `curvis.outbox.1.${personId}.`;
    const inMemory = prefix === this.prefix ? this.letters.get() : [];
    this.prefix = prefix;
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(this.prefix));
    const stored = keys.map((key): WaitingLetter => JSON.parse(localStorage[key]));
    const byId = new Map([...stored, ...inMemory].map((letter) => [letter.content.id, letter]));
    this.letters.set([...byId.values()].sort((a, b) => a.writtenAt - b.writtenAt));
    void this.flush();
    const timer = setInterval(() => void this.flush(), RETRY_MS);
    return () => clearInterval(timer);
  }

  post(letter: Letter): void {
    const waiting = { ...letter, writtenAt: Date.now() };
    try {
      localStorage.setItem(this.prefix + letter.content.id, JSON.stringify(waiting));
    } catch {
      // Storage is full. The letter still goes from memory, and the page warns before it is closed.
    }
    this.letters.set([...this.letters.get(), waiting]);
    void this.flush();
  }

  discard(id: string): void {
    localStorage.removeItem(this.prefix + id);
    this.letters.set(this.letters.get().filter(({ content }) => content.id !== id));
  }

  private async flush(): Promise<void> {
    if (this.sending) return;
    this.sending = true;
    // In order, so that replies keep theirs.
    for (let letter; (letter = this.letters.get().find(({ refusal }) => !refusal));) {
      try {
        await api("POST", pathOf(letter), letter.content);
        await refresh((path) => path.endsWith("/threads"));
        this.discard(letter.content.id);
      } catch (error) {
        if (error instanceof ApiError && (error.passing || error.status === 401)) break;
        const refused = { ...letter, refusal: messageOf(error) };
        this.letters.set(this.letters.get().map((each) => (each.content === refused.content ? refused : each)));
      }
    }
    this.sending = false;
  }
}

export const outbox = new Outbox();
