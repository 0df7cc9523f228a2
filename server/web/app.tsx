/** The frame of all pages, and which page an address shows. */
import { render } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { About, Account } from "../src/schemas/account.js";
import { adoptToken, call, hasToken } from "./api.js";
import { type Session, SessionContext, useEventCount } from "./hooks.js";
import { AccountPage } from "./pages/account.js";
import { ApiPage } from "./pages/api-reference.js";
import { HomePage } from "./pages/home.js";
import { InstancePage } from "./pages/instance.js";
import { InstancesPage } from "./pages/instances.js";
import { ResultsPage } from "./pages/results.js";
import { ResetPage, SignInPage } from "./pages/sign-in.js";
import { TaskPage } from "./pages/task.js";
import { UsersPage } from "./pages/users.js";
import { Alert } from "./parts/controls.js";

function Page({ section, id, account }: { section: string; id: string; account?: Account }) {
  if (section === "results") return <ResultsPage />;
  if (section === "api") return <ApiPage />;
  if (section === "reset") return <ResetPage token={id} />;
  if (!account) return <SignInPage />;
  if (section === "account") return <AccountPage />;
  if (account.role === "pending") return <p class="notice">Your account waits for an admin's approval.</p>;
  if (account.role === "suspended") return <Alert error="Your account is suspended." />;
  if (section === "users") return <UsersPage />;
  if (section === "instances") return id ? <InstancePage id={id} /> : <InstancesPage />;
  return section === "tasks" && id ? <TaskPage id={id} /> : <HomePage />;
}

function App() {
  const [{ session, error }, setState] = useState<{ session?: Session; error?: Error }>({});
  const signIns = useEventCount("token");
  useEventCount("hashchange");
  useEffect(() => {
    let isCurrent = true;
    Promise.all([call<About>("GET", "/server"), hasToken() ? call<Account>("GET", "/account") : undefined]).then(
      ([server, account]) => isCurrent && setState({ session: { server, account } }),
      (error) => isCurrent && setState({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, [signIns]);

  const [, section = "", id = ""] = /^#\/(\w*)\/?([\w-]*)/.exec(location.hash) ?? [];
  const account = session?.account;
  const link = (to: string, text: string) => (
    <a href={`#/${to}`} aria-current={to === (section || "tasks") ? "page" : undefined}>
      {text}
    </a>
  );
  return (
    <>
      <header>
        <nav>
          <a class="brand" href="#/">
            <img src="/icon.svg" alt="" width={26} height={26} /> biqsolve
          </a>
          {account && link("tasks", "Tasks")}
          {account && link("instances", "Instances")}
          {link("results", "Public results")}
          {link("api", "API")}
          {session?.server.accounts && account?.role === "admin" && link("users", "Users")}
          {account ? link("account", "Account") : link("tasks", "Sign in")}
        </nav>
      </header>
      <main key={`${section}/${id}`}>
        <Alert error={error} />
        {session && (
          <SessionContext.Provider value={session}>
            <Page section={section} id={id} account={account} />
          </SessionContext.Provider>
        )}
      </main>
    </>
  );
}

await adoptToken();
render(<App />, document.body);
