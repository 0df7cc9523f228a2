import { createContext } from "preact";
import { useContext, useEffect, useState } from "preact/hooks";
import type { About, Account } from "../src/schemas/account.js";
import { call } from "./api.js";

export interface Session {
  readonly server: About;
  readonly account?: Account;
}

export const SessionContext = createContext({} as Session);
export const useSession = (): Session => useContext(SessionContext);

export function go(path: string): void {
  location.hash = path;
}

export function useTitle(title: string | undefined): void {
  useEffect(() => {
    document.title = title ? `${title} · biqsolve` : "biqsolve";
  }, [title]);
}

/** Counts an event of the window, so that a component is drawn again at each. */
export function useEventCount(name: string): number {
  const [count, setCount] = useState(0);
  useEffect(() => {
    const increase = () => setCount((before) => before + 1);
    addEventListener(name, increase);
    return () => removeEventListener(name, increase);
  }, [name]);
  return count;
}

/** Gets a path of the API, and again at an interval while the tab is shown. */
export function useLoad<Data>(path: string, everyMilliseconds?: number) {
  const [state, setState] = useState<{ data?: Data; error?: Error }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    const load = () =>
      call<Data>("GET", path).then(
        (data) => isCurrent && setState({ data }),
        (error) => isCurrent && setState(({ data }) => ({ data, error })),
      );
    load();
    const timer = everyMilliseconds && setInterval(() => document.hidden || load(), everyMilliseconds);
    return () => {
      isCurrent = false;
      clearInterval(timer);
    };
  }, [path, everyMilliseconds, round]);
  return { ...state, reload: () => setRound((before) => before + 1) };
}

/** Runs what a button or a form asks for, and keeps its error. */
export function useAction() {
  const [state, setState] = useState<{ isBusy?: boolean; error?: Error }>({});
  const run = async (action: () => unknown): Promise<void> => {
    setState({ isBusy: true });
    try {
      await action();
      setState({});
    } catch (error) {
      setState({ error: error as Error });
    }
  };
  return { ...state, run };
}
