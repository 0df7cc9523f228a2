/** An SMTP server on loopback that keeps what it is sent. */
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import PostalMime, { type Email } from "postal-mime";
import { SMTPServer } from "smtp-server";

export class Inbox {
  readonly emails: Email[] = [];
  isRefusing = false;
  refusals = 0;
  private readonly server = new SMTPServer({
    disabledCommands: ["AUTH", "STARTTLS"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onData: async (stream, _, done) => {
      const email = await PostalMime.parse(await buffer(stream));
      if (this.isRefusing) this.refusals++;
      else this.emails.push(email);
      done(this.isRefusing ? Object.assign(new Error("try later"), { responseCode: 451 }) : null);
    },
  });

  /** Gives the `smtp` settings that lead here. */
  async open(): Promise<object> {
    // A sender that is killed resets its connection.
    this.server.on("error", () => {});
    await new Promise<void>((resolve) => this.server.listen(0, "127.0.0.1", resolve));
    const { port } = this.server.server.address() as AddressInfo;
    return { url: `smtp://127.0.0.1:${port}`, from: "biqsolve <solver@example.org>", owner: "owner@example.org" };
  }

  close(): Promise<void> {
    return new Promise((resolve) => this.server.close(resolve));
  }
}
