/** The schema's versions, in order. One that has been released is never edited: a change is a new entry. */
import { CompiledQuery, type Kysely, Migrator } from "kysely";

const MIGRATIONS: Readonly<Record<string, readonly string[]>> = {
  // The first four tables are Better Auth's, apart from a user's role and limits.
  "001-accounts": [
    `CREATE TABLE user (
      id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, email TEXT NOT NULL UNIQUE, emailVerified INTEGER NOT NULL,
      image TEXT, createdAt DATE NOT NULL, updatedAt DATE NOT NULL,
      role TEXT NOT NULL DEFAULT 'pending', limits TEXT NOT NULL DEFAULT '{}')`,
    `CREATE TABLE session (
      id TEXT PRIMARY KEY NOT NULL, expiresAt DATE NOT NULL, token TEXT NOT NULL UNIQUE, createdAt DATE NOT NULL,
      updatedAt DATE NOT NULL, ipAddress TEXT, userAgent TEXT, userId TEXT NOT NULL REFERENCES user ON DELETE CASCADE)`,
    `CREATE TABLE account (
      id TEXT PRIMARY KEY NOT NULL, accountId TEXT NOT NULL, providerId TEXT NOT NULL,
      userId TEXT NOT NULL REFERENCES user ON DELETE CASCADE, accessToken TEXT, refreshToken TEXT, idToken TEXT,
      accessTokenExpiresAt DATE, refreshTokenExpiresAt DATE, scope TEXT, password TEXT,
      createdAt DATE NOT NULL, updatedAt DATE NOT NULL)`,
    `CREATE TABLE verification (
      id TEXT PRIMARY KEY NOT NULL, identifier TEXT NOT NULL, value TEXT NOT NULL, expiresAt DATE NOT NULL,
      createdAt DATE NOT NULL, updatedAt DATE NOT NULL)`,
    "CREATE INDEX session_userId_idx ON session (userId)",
    "CREATE INDEX account_userId_idx ON account (userId)",
    "CREATE INDEX verification_identifier_idx ON verification (identifier)",
    `CREATE TABLE token (
      id TEXT PRIMARY KEY NOT NULL, owner TEXT NOT NULL REFERENCES user ON DELETE CASCADE, name TEXT NOT NULL,
      digest TEXT NOT NULL UNIQUE, createdAt TEXT NOT NULL)`,
    `INSERT INTO user (id, name, email, emailVerified, createdAt, updatedAt, role)
      VALUES ('owner', 'Owner', '', 0, strftime('%Y-%m-%dT%H:%M:%fZ'), strftime('%Y-%m-%dT%H:%M:%fZ'), 'admin')`,
  ],
  "002-tasks": [
    `CREATE TABLE instance (
      id TEXT PRIMARY KEY NOT NULL, owner TEXT NOT NULL REFERENCES user, name TEXT NOT NULL, description TEXT NOT NULL,
      file TEXT NOT NULL, bytes INTEGER NOT NULL, sha256 TEXT NOT NULL, options TEXT NOT NULL, reading TEXT NOT NULL,
      createdAt TEXT NOT NULL)`,
    "CREATE INDEX instance_owner ON instance (owner)",
    `CREATE TABLE task (
      id TEXT PRIMARY KEY NOT NULL, owner TEXT NOT NULL REFERENCES user, instance TEXT NOT NULL REFERENCES instance,
      name TEXT NOT NULL, options TEXT NOT NULL, cores INTEGER NOT NULL, state TEXT NOT NULL, note TEXT,
      published INTEGER NOT NULL, notify INTEGER NOT NULL, stopping INTEGER NOT NULL, deleted INTEGER NOT NULL,
      executor TEXT, job TEXT, runs INTEGER NOT NULL, losses INTEGER NOT NULL, secondsBefore REAL NOT NULL,
      progress TEXT, result TEXT, verification TEXT, error TEXT, files TEXT NOT NULL, bytes INTEGER NOT NULL,
      createdAt TEXT NOT NULL, dueAt TEXT, startAt TEXT, startedAt TEXT, endedAt TEXT)`,
    "CREATE INDEX task_owner ON task (owner, deleted)",
    "CREATE INDEX task_usage ON task (owner, state, bytes)",
    "CREATE INDEX task_instance ON task (instance)",
    "CREATE INDEX task_queue ON task (owner, dueAt) WHERE state = 'queued' AND executor IS NULL",
    "CREATE INDEX task_active ON task (owner) WHERE executor IS NOT NULL",
    "CREATE INDEX task_published ON task (endedAt) WHERE published = 1",
    `CREATE TABLE email (
      id TEXT PRIMARY KEY NOT NULL, recipient TEXT NOT NULL, subject TEXT NOT NULL, body TEXT NOT NULL,
      attempts INTEGER NOT NULL, dueAt TEXT NOT NULL)`,
  ],
};

/** The missing migrations are applied in one transaction, which Kysely does not open for SQLite. */
export async function migrate(db: Kysely<object>): Promise<void> {
  const migrations = Object.entries(MIGRATIONS).map(([name, statements]) => {
    const up = async (within: Kysely<object>): Promise<void> => {
      for (const statement of statements) await within.executeQuery(CompiledQuery.raw(statement));
    };
    return [name, { up }] as const;
  });
  const provider = { getMigrations: async () => Object.fromEntries(migrations) };
  await db.executeQuery(CompiledQuery.raw("BEGIN"));
  const { error } = await new Migrator({ db, provider }).migrateToLatest();
  await db.executeQuery(CompiledQuery.raw(error ? "ROLLBACK" : "COMMIT"));
  if (/previously executed migration .* is missing/.test(`${error}`)) {
    throw new Error("the database was written by a later version of the server");
  }
  if (error) throw error;
}
