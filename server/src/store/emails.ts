import { type Database, now, Table } from "./database.js";

/** An email that has yet to be delivered. */
export interface EmailRow {
  id: string;
  recipient: string;
  subject: string;
  body: string;
  attempts: number;
  dueAt: string;
}

export class EmailTable extends Table<EmailRow> {
  constructor(database: Database) {
    super(database, "email");
  }

  nextDue(): EmailRow | undefined {
    return this.where("dueAt <= ? ORDER BY dueAt LIMIT 1", now())[0];
  }
}
