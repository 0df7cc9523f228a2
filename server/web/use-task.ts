/** Follows a task live, and goes on after the connection or the server was lost. */
import { useEffect, useState } from "preact/hooks";
import type { Progress, Task } from "../src/schemas/task.js";
import { ApiError, call, follow } from "./api.js";
import { useEventCount } from "./hooks.js";

export const hasEnded = ({ state }: Task): boolean => ["done", "failed", "cancelled"].includes(state);

export function useTask(id: string) {
  const [{ task, error }, setState] = useState<{ task?: Task; error?: Error }>({});
  const [history, setHistory] = useState<Progress[]>([]);
  const [round, setRound] = useState(0);
  const reload = () => setRound((before) => before + 1);
  // A browser opens few connections to one server, so a hidden tab gives up its own.
  const visibility = useEventCount("visibilitychange");

  useEffect(() => {
    if (document.hidden && task) return;
    const controller = new AbortController();
    let timer = 0;
    let isOver = false;
    follow<Task>(`/tasks/${id}/events`, controller.signal, (next) => {
      isOver = hasEnded(next);
      setState({ task: next });
    })
      .catch((cause) => {
        if (controller.signal.aborted) return;
        isOver = cause.status === 404;
        const error = cause instanceof ApiError ? cause : new Error("the connection was lost; trying again");
        setState((before) => ({ task: isOver ? undefined : before.task, error }));
      })
      .then(() => {
        if (!isOver && !controller.signal.aborted) timer = window.setTimeout(reload, 2000);
      });
    return () => {
      controller.abort();
      clearTimeout(timer);
    };
  }, [id, round, visibility]);

  useEffect(() => {
    if (!task?.progress) return;
    // The stream has already reported any failure.
    call<{ history: Progress[] }>("GET", `/tasks/${id}/history`).then(
      (answer) => setHistory(answer.history),
      () => {},
    );
  }, [id, task?.state, JSON.stringify(task?.progress)]);

  return { task, history, error, reload };
}

/** The log's rows grow sparse, so the time of a running search is counted on from the last of them. */
export function useSeconds(task: Task | undefined): number | undefined {
  const seconds = task?.progress?.seconds;
  const isSearching = task?.state === "running" && task.note === null;
  const [extra, setExtra] = useState(0);
  useEffect(() => {
    setExtra(0);
    if (!isSearching) return;
    const since = performance.now();
    const timer = setInterval(() => setExtra((performance.now() - since) / 1000), 1000);
    return () => clearInterval(timer);
  }, [seconds, isSearching]);
  return seconds === undefined ? undefined : seconds + extra;
}
