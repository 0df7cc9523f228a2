import type { Limits, Role } from "../schemas/account.js";
import { type Database, Table } from "./database.js";

/** The user of the token that the server prints: the only one without accounts, and an admin with them. */
export const OWNER = "owner";

export interface UserRow {
  id: string;
  name: string;
  /** Empty for the owner. */
  email: string;
  role: Role;
  /** Those that replace the server's. */
  limits: Limits;
}

export class UserTable extends Table<UserRow> {
  constructor(database: Database) {
    super(database, "user", { limits: "json" });
  }

  list(): UserRow[] {
    return this.where("true ORDER BY rowid");
  }
}

export interface TokenRow {
  id: string;
  owner: string;
  name: string;
  /** SHA-256 of the token, which is itself not kept. */
  digest: string;
  createdAt: string;
}

export class TokenTable extends Table<TokenRow> {
  constructor(database: Database) {
    super(database, "token");
  }

  withDigest(digest: string): TokenRow | undefined {
    return this.where("digest = ?", digest)[0];
  }

  list(owner: string): TokenRow[] {
    return this.where("owner = ? ORDER BY rowid DESC", owner);
  }
}
