/** Registration, passwords and sessions, by Better Auth. Its own routes are not served: ours call it. */
import { betterAuth } from "better-auth";
import { isAPIError } from "better-auth/api";
import { bearer } from "better-auth/plugins/bearer";
import { Refusal } from "../refusal.js";
import { Password } from "../schemas/account.js";
import type { Store } from "../store/store.js";

const SESSION_CACHE_MILLISECONDS = 30_000;

const headersOf = (token: string): Headers => new Headers({ authorization: `Bearer ${token}` });

export function authOptions(store: Store, onReset: (email: string, token: string) => void) {
  return {
    baseURL: "http://localhost",
    secret: store.secret("secret"),
    database: { db: store.database.kysely, type: "sqlite", transaction: false } as const,
    emailAndPassword: {
      enabled: true,
      minPasswordLength: (Password as { minLength?: number }).minLength,
      revokeSessionsOnPasswordReset: true,
      sendResetPassword: async ({ user, token }: { user: { email: string }; token: string }) =>
        onReset(user.email, token),
    },
    plugins: [bearer()],
    telemetry: { enabled: false },
    logger: { disabled: true },
  };
}

export class Passwords {
  private readonly api;
  /** By email address, while `resetToken` waits for it. */
  private readonly resets = new Map<string, string>();
  /** The users of recent sessions, since looking one up costs more than the rest of a request. */
  private sessions = new Map<string, string>();

  constructor(store: Store) {
    this.api = betterAuth(authOptions(store, (email, token) => this.resets.set(email, token))).api;
  }

  async register(body: { name: string; email: string; password: string }): Promise<{ user: string; token: string }> {
    const { user, token } = await refusing(this.api.signUpEmail({ body }));
    return { user: user.id, token: `${token}` };
  }

  async signIn(body: { email: string; password: string }): Promise<string> {
    return (await refusing(this.api.signInEmail({ body }))).token;
  }

  async signOut(token: string): Promise<void> {
    await this.revoking(this.api.signOut({ headers: headersOf(token) }));
  }

  async userOf(token: string): Promise<string | undefined> {
    const { sessions } = this;
    if (sessions.has(token)) return sessions.get(token);
    const user = (await this.api.getSession({ headers: headersOf(token) }))?.user.id;
    if (user === undefined) return undefined;
    sessions.set(token, user);
    setTimeout(() => sessions.delete(token), SESSION_CACHE_MILLISECONDS).unref();
    return user;
  }

  /** Ends all of the user's sessions, and gives the token of a new one. */
  async change(token: string, currentPassword: string, newPassword: string): Promise<string> {
    const body = { currentPassword, newPassword, revokeOtherSessions: true };
    return `${(await this.revoking(this.api.changePassword({ body, headers: headersOf(token) }))).token}`;
  }

  /** A token that sets the password once, within an hour. Undefined if nobody has this address. */
  async resetToken(email: string): Promise<string | undefined> {
    await refusing(this.api.requestPasswordReset({ body: { email } }));
    const token = this.resets.get(email.toLowerCase());
    this.resets.delete(email.toLowerCase());
    return token;
  }

  async reset(token: string, newPassword: string): Promise<void> {
    await this.revoking(this.api.resetPassword({ body: { token, newPassword } }));
  }

  /** For a call that ends sessions. A look-up that is under way keeps the old map, so it cannot bring one back. */
  private revoking<Value>(call: Promise<Value>): Promise<Value> {
    return refusing(call).finally(() => {
      this.sessions = new Map();
    });
  }
}

function refusing<Value>(call: Promise<Value>): Promise<Value> {
  return call.catch((error: unknown) => {
    throw isAPIError(error) && error.statusCode < 500 ? new Refusal(error.statusCode, error.message) : error;
  });
}
