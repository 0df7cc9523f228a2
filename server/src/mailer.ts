/** Emails are stored with the change that causes them, and tried until the SMTP server takes them. All are plain text. */
import { createTransport } from "nodemailer";
import { warn } from "./refusal.js";
import type { Settings } from "./settings.js";
import { newId, now } from "./store/database.js";
import type { EmailRow, EmailTable } from "./store/emails.js";

/** The pauses double from 2 s to an hour, so this many tries take about a day. */
const MOST_ATTEMPTS = 35;

export class Mailer {
  private readonly transport;
  private readonly timer = setInterval(() => this.deliver(), 1000).unref();
  private isBusy = false;

  constructor(
    private readonly smtp: NonNullable<Settings["smtp"]>,
    private readonly emails: EmailTable,
  ) {
    this.transport = createTransport(smtp.url);
  }

  send(recipient: string, subject: string, body: string): void {
    this.emails.insert({ id: newId(), recipient, subject, body, attempts: 0, dueAt: now() });
  }

  close(): void {
    clearInterval(this.timer);
  }

  private async deliver(): Promise<void> {
    if (this.isBusy) return;
    this.isBusy = true;
    try {
      for (let email = this.emails.nextDue(); email; email = this.emails.nextDue()) await this.attempt(email);
    } catch (error) {
      warn("sending emails", error);
    }
    this.isBusy = false;
  }

  private async attempt({ id, recipient, subject, body, attempts }: EmailRow): Promise<void> {
    try {
      // A crash just after sending repeats the email, and the same id lets its reader see that.
      const messageId = `<${id}@biqsolve.invalid>`;
      const to = { name: "", address: recipient };
      await this.transport.sendMail({ from: this.smtp.from, to, subject, text: body, messageId });
    } catch (error) {
      warn(`sending an email to ${recipient}`, error);
      if (attempts + 1 < MOST_ATTEMPTS) {
        const dueAt = new Date(Date.now() + 1000 * Math.min(3600, 2 ** (attempts + 1))).toISOString();
        return this.emails.update(id, { attempts: attempts + 1, dueAt });
      }
    }
    this.emails.delete(id);
  }
}
