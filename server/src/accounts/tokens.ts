/** Whose a bearer token is: the owner's, an API token that a user made, or a session's. */
import { createHash, randomBytes } from "node:crypto";
import { Refusal } from "../refusal.js";
import type { Token } from "../schemas/account.js";
import { newId, now } from "../store/database.js";
import type { Store } from "../store/store.js";
import { OWNER, type UserRow } from "../store/users.js";
import type { Passwords } from "./passwords.js";

const PREFIX = "bqs_";
const MOST_TOKENS = 50;

const digestOf = (token: string): string => createHash("sha256").update(token).digest("hex");

export class Tokens {
  readonly owner: string;

  constructor(
    private readonly store: Store,
    private readonly passwords?: Passwords,
  ) {
    this.owner = store.secret("token");
  }

  /** With accounts switched off, only the owner's tokens work. */
  async userOf(token: string): Promise<UserRow | undefined> {
    const id = await this.idOf(token);
    return id !== undefined && (id === OWNER || this.passwords) ? this.store.users.get(id) : undefined;
  }

  create(owner: string, name: string): Token & { token: string } {
    if (this.store.tokens.list(owner).length >= MOST_TOKENS) {
      throw new Refusal(403, `you have ${MOST_TOKENS} tokens already; revoke one first`);
    }
    const token = PREFIX + randomBytes(24).toString("hex");
    const shown = { id: newId(), name, createdAt: now() };
    this.store.tokens.insert({ ...shown, owner, digest: digestOf(token) });
    return { ...shown, token };
  }

  private async idOf(token: string): Promise<string | undefined> {
    const digest = digestOf(token);
    if (digest === digestOf(this.owner)) return OWNER;
    return token.startsWith(PREFIX) ? this.store.tokens.withDigest(digest)?.owner : this.passwords?.userOf(token);
  }
}
